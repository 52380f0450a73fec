import time

import pytest

from lm.threads import in_order


@pytest.mark.parametrize("count", [0, 1, 2, 3, 50])
def test_results_come_in_the_order_of_their_jobs(count):
    assert list(in_order(lambda job: job * job, range(count))) == [job * job for job in range(count)]


def test_only_a_few_jobs_are_taken_ahead_of_the_reader():
    jobs = iter(range(100))
    results = in_order(str, jobs)
    assert next(results) == "0"
    assert next(jobs) <= 3


def test_an_error_in_a_job_reaches_the_reader():
    with pytest.raises(ZeroDivisionError):
        list(in_order(lambda job: 1 / job, [2, 1, 0, 4]))


def test_one_thread_does_the_jobs_one_after_another():
    done = []

    def work(job):
        time.sleep(0.01 * (job % 2))
        done.append(job)

    list(in_order(work, range(8), threads=1))
    assert done == list(range(8))
