"""Says why a merge fails. Nothing here decides a verdict."""
