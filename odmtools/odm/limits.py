"""What an input may not exceed. Each limit is far above real use."""

MIB = 1 << 20

MAX_DEPTH = 200
# Of one element. The schema validator's time grows with the square of their number.
MAX_ATTRIBUTES = 1_000
# One tag with its attributes, or one element's text. REDCap embeds uploads as base64.
MAX_VALUE_BYTES = 64 * MIB
# Metadata is held in memory, unlike clinical data.
MAX_METADATA_ELEMENTS = 2_000_000
MAX_ARCHIVE_MEMBERS = 10_000
MAX_UNPACKED_BYTES = 100_000 * MIB
# Exports pack 10 to 100 times. Deflate reaches 1,000 times only on a run of the same few bytes.
MAX_PACKING_RATIO = 400
# What any archive may unpack to, however small it is.
FREE_UNPACKED_BYTES = 32 * MIB


def unpacked_allowance(packed: int) -> int:
    return min(MAX_UNPACKED_BYTES, max(FREE_UNPACKED_BYTES, packed * MAX_PACKING_RATIO))
