import json

import pytest

from tests.core.cluster.helper import Nodes, shared_security

distributed = pytest.importorskip("distributed")


@pytest.fixture(autouse=True)
def tls_settings(tmp_path, monkeypatch):
    """Those that docs/cluster.md recommends, here and in every process that a test starts."""
    import dask

    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    certificate.write_text(shared_security().tls_ca_file)
    key.write_text(shared_security().tls_client_key)
    files = {"cert": str(certificate), "key": str(key)}
    tls = {"ca-file": str(certificate), "scheduler": files, "worker": files, "client": files}
    settings = {"distributed": {"comm": {"require-encryption": True, "tls": tls}}}
    (tmp_path / "tls.yaml").write_text(json.dumps(settings))
    monkeypatch.setenv("DASK_CONFIG", str(tmp_path / "tls.yaml"))
    flat = {f"distributed.comm.tls.{name}": value for name, value in tls.items()}
    with dask.config.set(flat | {"distributed.comm.require-encryption": True}):
        yield


@pytest.fixture(scope="package")
def nodes():
    """A real scheduler and two worker processes, shared by the tests that leave them whole."""
    with Nodes(workers=2) as started:
        yield started
