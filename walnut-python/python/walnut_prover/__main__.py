"""`python -m walnut_prover` is the `walnut` command."""

from ._command import main

if __name__ == "__main__":
    main()
