from typing import Any

# The same functions for each scalar. Only the package calls them.
floats: Any
fractions: Any
