"""`python -m ringstar_cli`, the same as the `ringstar` command."""

from ringstar_cli.commands.main import main

if __name__ == "__main__":
    main()
