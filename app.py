"""The dashboard's pages. Run with `streamlit run app.py`."""

import streamlit as st

from pages.shell import server


def pages() -> None:
    st.navigation(
        {
            "Explore": [
                st.Page("pages/overview.py", title="Overview", default=True),
                st.Page("pages/layers.py", title="Layers"),
                st.Page("pages/method.py", title="Method"),
                st.Page("pages/communities.py", title="Communities"),
            ],
            "Decide": [
                st.Page("pages/tradeoffs.py", title="Trade-offs"),
                st.Page("pages/risk.py", title="Risk"),
            ],
            "Your data": [
                st.Page("pages/load.py", title="Load"),
                st.Page("pages/release.py", title="Release"),
            ],
            "Learn": [
                st.Page("pages/lesson.py", title="Lesson"),
                st.Page("pages/experiments.py", title="Experiments"),
            ],
        },
        position="top",
    ).run()


if __spec__ is None:  # Streamlit's server imports this file, but its AppTest runs it as a script.
    pages()
else:
    app = st.App(
        pages, routes=server.routes(), middleware=server.MIDDLEWARE, lifespan=server.lifespan
    )
