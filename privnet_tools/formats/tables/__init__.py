"""Tables of any shape: grid -> propose -> Reading -> build -> ties -> account -> doubts.

`propose/` is the only step that guesses. `builder/` follows a `Reading` and guesses nothing.
`account.py` then says what became of every row, column and answer. `reader.py` runs the three.
"""
