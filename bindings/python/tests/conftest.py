import pytest

import smt_lra


@pytest.fixture(autouse=True)
def default_options():
    yield
    smt_lra.reset_params()
