"""The jobs of odmtools as functions. The package's top level lists what is public."""
