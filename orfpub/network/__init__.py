"""The description of a network, its stations, and which of them define the frame."""
