import pytest

from harness.equations import Mtef, as_emf, as_wmf


@pytest.fixture(params=[3, 5], ids="mtef{}".format)
def mtef(request):
    return Mtef(request.param)


@pytest.fixture(params=[as_wmf, as_emf])
def metafile(request):
    return request.param
