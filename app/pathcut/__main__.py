"""`python -m pathcut`."""

from pathcut.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
