"""The layout on screen, and the tools that edit it. `board.Board` is the way in."""
