from pages.shell.text import markdown_text as markdown_text
