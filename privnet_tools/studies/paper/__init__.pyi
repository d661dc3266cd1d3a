from . import friendfeed as friendfeed, theory as theory
from .examples import (
    EXAMPLES as EXAMPLES,
    PAPER_REPLICATIONS as PAPER_REPLICATIONS,
    Example as Example,
)
from .friendfeed import PAPER_ERRORS as PAPER_ERRORS
from .trends import TRENDS as TRENDS, Finding as Finding, judge as judge, worse_cells as worse_cells
