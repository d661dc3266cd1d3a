"""The limits of a file and of a browser. An "entry" is one cell of the n x n x L tensor."""

MAX_FILE_BYTES = 200 * 2**20  # .streamlit/config.toml repeats this as server.maxUploadSize
MAX_UNPACKED_BYTES = 1024 * 2**20
