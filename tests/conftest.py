import os
from unittest import mock

import pytest

# Tests run side by side, and threads of linear algebra that wait for a busy core make some ten times slower. The
# libraries read this as they load; commands that the tests start must not inherit it.
with mock.patch.dict(os.environ, OPENBLAS_NUM_THREADS="1"):
    import scipy.linalg  # noqa: F401

pytest.register_assert_rewrite("tests.support")
