"""An export as plain tables of text: one with a row per value, and one per item group.

The tables that rules see are typed, and so hold nothing for a value that cannot be read or that was sent twice.
These hold every value as it was collected.
"""
