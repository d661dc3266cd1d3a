"""The frame of an HTML file that needs no other."""

from html import escape


def offline_page(title: str, style: str, body: str, *, has_scripts: bool = False) -> str:
    """A whole page. Its policy makes the browser block every network request."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    if has_scripts:
        policy += "; script-src 'unsafe-inline'; img-src data:"
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(title)} · PrivNet</title>
<style>{style}</style>
</head>
<body>
{body}
</body>
</html>
"""
