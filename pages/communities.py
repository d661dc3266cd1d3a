from pages.parts.communities.how_many import how_many
from pages.parts.communities.who import who_is_where
from pages.parts.frame import page
from pages.parts.sidebar import sidebar

with page("Communities", "How many are there, and who was misplaced?"):
    chosen = sidebar()
    how_many(chosen)
    who_is_where(chosen)
