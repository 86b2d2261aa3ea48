"""``python -m circlegraphs`` runs the command line."""

from circlegraphs.cli import main

if __name__ == "__main__":
    main()
