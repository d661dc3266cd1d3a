"""Running the pages under Streamlit's AppTest."""

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from pages.state import choices, workspace
from pages.state.workspace import Upload, Workspace
from privnet_tools.support.locations import DASHBOARD

# Each AppTest would search every installed package for components, which takes longer than most
# pages do. The dashboard uses none but its own.
manifest_scanner.scan_component_manifests = lambda *_, **__: []


def open_page(name, *, upload=None, state=None, **query):
    """Run a page as a link with these parameters opens it. `upload` is a network or a release.

    `state` is what the session already holds.
    """
    app = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=120)
    for key, value in (state or {}).items():
        app.session_state[key] = value
    if upload is not None:
        app.session_state[workspace.KEY] = Workspace(upload=Upload("yours", upload))
        query = {"source": "upload", **query}
    app.query_params.update({key: str(value) for key, value in query.items()})
    if name != "overview":
        app.switch_page(f"pages/{name}.py")
    return run(app)


def run(app_or_widget):
    app = app_or_widget.run()
    assert not app.exception, (app.exception[0].message, app.exception[0].stack_trace)
    return app


def chosen(app, name):
    """A control's value, whether or not its widget is on the page."""
    return app.session_state[choices.KEY].values.get(name, choices.CONTROLS[name].default)


def held(app):
    """The visitor's workspace."""
    return app.session_state[workspace.KEY]


def metric(app, label):
    (value,) = (metric.value for metric in app.metric if metric.label == label)
    return value


def share(app, label):
    return float(metric(app, label).removesuffix("%")) / 100


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def named(widgets, name):
    """The widget that shows this control."""
    (widget,) = (widget for widget in widgets if name_of(widget) == name)
    return widget


def name_of(widget):
    return (widget.key or "").partition("--")[0]


def words(app):
    """All the prose on the page, without Markdown's escapes."""
    kinds = (app.markdown, app.caption, app.info, app.success, app.warning, app.error)
    return "\n".join(element.value for kind in kinds for element in kind).replace("\\", "")
