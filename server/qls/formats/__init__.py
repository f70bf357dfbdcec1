"""The kinds of file that qls reads, behind one interface.

`interface.py` says what a format offers, and `registry.py` lists the formats and tells them apart.
Nothing outside this folder imports any other module of it. To add a format, make a folder whose
`__init__.py` defines a `FORMAT`, and list that in the registry. `lli/` is the model.
"""
