"""What spares an edit from typing the whole program again."""
