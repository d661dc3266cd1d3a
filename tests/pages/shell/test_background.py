from pages.shell.background import Job
from privnet_core.support.errors import LimitError
from tests.helpers.probes import Probe, study_of, wait_until


def test_a_stopped_job_keeps_its_runs_and_resumes_without_repeating_them():
    first, second = study_of(Probe(), 2), study_of(Probe(seconds=0.05), 20)
    job = Job("both", lambda run: [run(first), run(second)], owner=None)
    job.resume()
    wait_until(lambda: job.results and job.results.study is second and job.results.n_done)
    job.stop(wait=60)
    kept = job.results.trials()
    assert not job.finished and not job.running and job.error is None
    assert 0 < len(kept) < 20

    job.resume()
    job.wait(60)
    assert [results.n_done for results in job.value] == [2, 20]
    assert len(job.value[1].trials().merge(kept)) == len(kept)  # even the process ids


def test_the_cap_counts_all_the_studies_of_a_job(monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.engine.study.BROWSER_STUDY_RUNS", 5)
    job = Job("two", lambda run: [run(study_of(Probe(), 3, seed=s)) for s in (0, 1)], owner=None)
    job.resume()
    job.wait(60)
    assert isinstance(job.error, LimitError)
    assert job.results.n_done == 3
