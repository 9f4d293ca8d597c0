"""`python -m verify` is the `choreproof` command."""

from .cli import main

raise SystemExit(main())
