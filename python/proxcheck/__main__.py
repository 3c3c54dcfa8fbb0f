"""`python -m proxcheck` is the program."""

from proxcheck_program import main

main()
