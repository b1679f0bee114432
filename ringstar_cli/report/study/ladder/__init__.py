"""What is written of a comparison or a study at several budgets."""
