"""What `privnet sweep` and `privnet reproduce` share: where to run, saving, and the table."""

import argparse
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

import pandas as pd

from privnet_core.support.errors import PrivNetError
from privnet_tools.cli.messages import tell
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.standard_output import is_output_lost
from privnet_tools.studies.engine.checkpoint import Checkpoint
from privnet_tools.studies.engine.results import Results
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.engine.study import Study
from privnet_tools.support.files import atomic_write, check_outputs


def add_study_arguments(parser: argparse.ArgumentParser, *, replications: int) -> None:
    group = parser.add_argument_group("running")
    group.add_argument(
        "--replications",
        type=int,
        default=replications,
        metavar="R",
        help="runs of each cell (default: %(default)s)",
    )
    group.add_argument("--seed", type=int, default=0, help="default: 0")
    place = group.add_mutually_exclusive_group()
    place.add_argument("--workers", type=int, metavar="N", help="default: one for each core")
    place.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    group.add_argument(
        "--checkpoint",
        type=Path,
        metavar="FILE",
        help="keep finished runs here (default: beside the table, until it is written)",
    )
    group.add_argument(
        "-o", "--output", type=Path, metavar="TABLE.csv", help="default: standard output"
    )
    group.add_argument("--force", action="store_true", help="overwrite the table")


def run_and_write(
    study: Study,
    arguments: argparse.Namespace,
    table_of: Callable[[Results], pd.DataFrame] = Results.table,
) -> None:
    """Run or resume the study, and write the table that `table_of` makes of its results."""
    checkpoint = _checkpoint_path(study, arguments)
    check_outputs([arguments.output, checkpoint], force=True)  # a checkpoint may exist
    check_outputs([arguments.output], force=arguments.force)
    if checkpoint.is_file():
        tell(f"Found the checkpoint {checkpoint}.")
    try:
        # Standard output is for the table alone, whatever a caller's own function prints.
        with progress_bar() as progress, redirect_stdout(sys.stderr):
            results = run_study(
                study,
                workers=arguments.workers,
                scheduler=arguments.scheduler,
                checkpoint=checkpoint,
                progress=progress,
            )
    except (KeyboardInterrupt, PrivNetError):
        if Checkpoint(checkpoint, study).exists():
            tell(f"Finished runs are in {checkpoint}. The same command carries on from there.")
        raise
    table = table_of(results)
    table = table if "seed" in table else table.assign(seed=study.seed)
    text = table.to_csv(index=False, float_format="%.6g", lineterminator="\n")
    if arguments.output:
        with atomic_write(arguments.output, force=arguments.force) as file:
            file.write(text.encode())
        tell(f"Wrote {len(table):,} rows from {study.n_runs:,} runs to {arguments.output}.")
    else:
        print(text, end="", flush=True)
    # If the table never arrived, the checkpoint is all that is left of the runs.
    if not arguments.checkpoint and not is_output_lost():
        checkpoint.unlink(missing_ok=True)


def has_checkpoint(study: Study, arguments: argparse.Namespace) -> bool:
    return Checkpoint(_checkpoint_path(study, arguments), study).exists()


def _checkpoint_path(study: Study, arguments: argparse.Namespace) -> Path:
    if arguments.checkpoint:
        return arguments.checkpoint
    output = arguments.output
    paths = [Path(f"{output or 'privnet-' + name[:8]}.checkpoint") for name in study.fingerprints]
    return next(filter(Path.is_file, paths), paths[0])
