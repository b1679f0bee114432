"""Tables, figures and pages. No statistics are computed here."""
