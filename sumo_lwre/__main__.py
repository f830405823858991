"""`python -m sumo_lwre`, the same as `sumo-lwre`."""

from sumo_lwre.cli.app import main

if __name__ == "__main__":
    main()
