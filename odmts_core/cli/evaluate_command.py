"""`odmts evaluate`."""

import argparse

from odmts_core.cli import options as shared
from odmts_core.cli.output import notify, print_json
from odmts_core.cli.summary import print_design
from odmts_core.model.evaluation import evaluate
from odmts_core.readers.design_files import load_design


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_inputs(parser)
    shared.add_design(parser)
    shared.add_demand(parser)
    shared.add_json(parser)


def run(options: argparse.Namespace) -> None:
    case, scenario = shared.read_inputs(options)
    evaluation = evaluate(case, scenario, load_design(options.design), demand=options.demand)
    notify(evaluation.notices)
    if options.json:
        print_json(evaluation.to_dict())
    else:
        print_design(evaluation)
