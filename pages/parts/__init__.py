"""What the pages share: session state, sidebar controls and charts."""
