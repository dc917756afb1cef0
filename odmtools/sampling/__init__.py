"""A made-up trial on the forms of the BTTC study."""

DEFAULT_SUBJECTS = 50
DEFAULT_SEED = 1
DEFAULT_ERROR_RATE = 0.06
