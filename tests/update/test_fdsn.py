from datetime import datetime
from pathlib import Path

import pytest

from taishin.catalog.read import parse_catalog
from taishin.study.catalog import ServiceSettings
from taishin.update import web
from taishin.update.fdsn import download
from taishin.update.web import Client, ServiceError
from tests.update.conftest import Quake, as_csv, days

END = datetime(2010, 1, 1)


def fetch(*given, **keys):
    return whole(*given, **keys).data


def whole(service, waits=None, url=None, timeout_s=20, **keys):
    sleep = (lambda _: None) if waits is None else waits.append
    client = Client(timeout_s, retries=3, pause_s=0.6, say=lambda _: None, sleep=sleep)
    return download(url or service.url, ServiceSettings(start=2000, **keys), END, client)


def ids(data):
    events = parse_catalog(data, Path("download")).events
    return list(events.event_id[events.usable])


def all_ids(service):
    return [quake.id for quake in sorted(service.quakes, key=lambda quake: quake.time)]


def test_more_than_the_usgs_cap_arrives_whole_and_limit_is_never_sent(service):
    service.fill(20_500)
    assert ids(fetch(service, url=f"{service.url}/query?limit=10&catalog=us")) == all_ids(service)
    assert all("limit" not in q and q["catalog"] == "us" for _, q in service.requests)


@pytest.mark.parametrize(
    ("counts", "over_cap"), [(True, 400), (True, 413), (False, 413), (False, "truncate")]
)
def test_a_lower_cap_than_ours_is_discovered(service, counts, over_cap):
    service.fill(25)
    service.cap, service.counts, service.over_cap = 10, counts, over_cap
    assert ids(fetch(service)) == all_ids(service)


def test_an_event_on_the_edge_of_two_windows_counts_once(service):
    service.fill(6)
    service.add("xxedge", datetime(2000, 1, 1) + (END - datetime(2000, 1, 1)) / 2)
    data = fetch(service, max_events=6)
    assert ids(data) == all_ids(service)
    assert data == fetch(service)


@pytest.mark.parametrize("name", ["geojson", "xml", "text"])
def test_every_format_gives_the_same_bytes(service, name):
    service.fill(5)
    assert fetch(service, format=name) == fetch(service)


def test_a_format_that_the_service_lacks_gives_way_to_the_next(service):
    service.fill(5)
    service.formats = ("text",)
    assert ids(fetch(service)) == all_ids(service)


def test_explosions_are_counted_on_arrival_and_then_set_aside(service):
    service.fill(2)
    service.add("xxblast", datetime(2009, 5, 25), type="nuclear explosion")
    events = parse_catalog(fetch(service), Path("download")).events
    assert list(events.reason) == ["", "", "not_earthquake"]
    assert events.detail[2] == "nuclear explosion"


@pytest.mark.parametrize("counts", [True, False])
def test_the_date_line_is_crossed_in_two_boxes_and_one_may_be_empty(service, counts):
    service.counts = counts
    service.add("xxeast", datetime(2001, 1, 1), lon=-175)
    assert ids(fetch(service, bounds=(170, 20, -170, 48))) == ["xxeast"]
    service.add("xxwest", datetime(2002, 1, 1), lon=175)
    assert ids(fetch(service, bounds=(170, 20, 190, 48))) == ["xxeast", "xxwest"]


@pytest.mark.parametrize("fault", [503, 500, "cut", "short", "page"])
def test_a_passing_fault_is_retried(service, fault):
    service.fill(5)
    clean = fetch(service)
    service.faults = [fault]
    assert fetch(service) == clean
    assert not service.faults


def test_an_event_that_arrives_after_the_count_is_no_failure(service):
    service.fill(5)
    service.faults = [lambda: service.add("xxlate", datetime(2009, 12, 31))]
    assert ids(fetch(service))[-1] == "xxlate"


def test_waits_double_and_obey_retry_after_and_then_end(service):
    service.fill(5)
    service.faults, waits = [429, 502, 502, 502], []
    with pytest.raises(ServiceError, match=r"HTTP 502 \(after 4 tries\)"):
        fetch(service, waits)
    assert [wait for wait in waits if wait != 0.6] == [7, 6, 12]
    assert waits.count(0.6) == len(service.requests) - 1


@pytest.mark.parametrize(
    ("until", "wait_s"),
    [("Wed, 21 Oct 2015 07:29:30 GMT", 90), ("soon", 3), ("Wed Oct 21 07:00:00 2015", 3)],
)
def test_retry_after_may_be_a_date_on_the_services_clock(service, until, wait_s):
    service.fill(5)
    service.faults, waits = [{"Date": "Wed, 21 Oct 2015 07:28:00 GMT", "Retry-After": until}], []
    fetch(service, waits)
    assert max(waits) == wait_s


def test_a_service_that_asks_for_a_long_wait_is_left_alone(service):
    service.fill(5)
    service.faults = [{"Retry-After": "Fri, 31 Dec 2100 00:00:00 GMT"}]
    with pytest.raises(ServiceError, match="asks not to be tried again"):
        fetch(service)
    assert len(service.requests) == 2


@pytest.mark.parametrize("counts", [True, False])
@pytest.mark.parametrize("fault", [503, 504])
def test_a_period_that_overloads_the_service_is_halved(service, fault, counts):
    service.fill(25)
    clean = fetch(service)
    # Five halvings, which is more than the retries.
    service.longest_days, service.when_long, service.counts = 200, fault, counts
    assert fetch(service) == clean


def test_a_length_that_failed_is_seldom_asked_for_again(service):
    service.fill(200)
    service.longest_days = 200
    fetch(service)
    lengths = [days(query) for method, query in service.requests if method == "query"]
    assert sum(length > 200 for length in lengths) < sum(length <= 200 for length in lengths) * 0.6


def test_a_period_that_times_out_is_halved(service):
    service.fill(5)
    service.longest_days, service.when_long = 2000, "silence"
    assert ids(fetch(service, timeout_s=1)) == all_ids(service)


def test_an_oversized_reply_is_halved(service, monkeypatch):
    service.fill(25)
    monkeypatch.setattr(web, "MAX_BYTES", len(as_csv(service.quakes)) // 3)
    assert ids(fetch(service)) == all_ids(service)


def test_halving_ends_when_the_service_is_down(service):
    service.fill(5)
    service.longest_days, service.when_long = -1, 503
    with pytest.raises(ServiceError, match="HTTP 503"):
        fetch(service)
    assert len(service.requests) < 25


@pytest.mark.parametrize("counts", ["page", 500, 503])
def test_a_broken_count_is_done_without_and_truncation_still_shows(service, counts):
    service.fill(25)
    service.counts, service.cap, service.over_cap = counts, 10, "truncate"
    service.formats = ("csv",)
    assert ids(fetch(service)) == all_ids(service)


@pytest.mark.parametrize("name", ["csv", "geojson", "xml", "text"])
@pytest.mark.parametrize("wrong", [{"depth": 4000.0}, {"mag": 55.0}])
@pytest.mark.parametrize("counts", [True, False])
def test_an_impossible_row_is_set_aside_and_named(service, name, wrong, counts):
    service.fill(5)
    service.counts, clean = counts, fetch(service)
    service.add("xxwrong", datetime(2003, 1, 1), **wrong)
    got = whole(service, format=name)
    assert got.data == clean
    (row,) = got.impossible
    assert "xxwrong" in row and "is not between" in row


@pytest.mark.parametrize("time", ["2003-13-45T00:00:00", "2999-01-01T00:00:00"])
def test_an_impossible_time_is_set_aside(service, time):
    service.fill(5)
    clean = fetch(service)
    service.add("xxwrong", datetime(2003, 1, 1))
    service.faults = [as_csv(service.quakes).replace("2003-01-01T00:00:00", time).encode()]
    got = whole(service)
    assert (got.data, len(got.impossible)) == (clean, 1)


def test_a_row_that_is_cut_short_is_fetched_again_and_not_set_aside(service):
    service.fill(5)
    service.faults = [as_csv(service.quakes)[:-55].encode()]
    got = whole(service)
    assert (ids(got.data), got.impossible) == (all_ids(service), ())


@pytest.mark.parametrize("count", [4, 15])
def test_many_impossible_rows_are_a_fault_of_the_service(service, count):
    service.fill(20)
    for quake in service.quakes[:count]:
        quake.depth *= 1000
    with pytest.raises(ServiceError, match=r"is not between.*no snapshot"):
        fetch(service)


@pytest.mark.parametrize("name", ["csv", "geojson", "xml"])
@pytest.mark.parametrize("others", ["earthquake", ""])
def test_duplicate_and_not_locatable_entries_are_always_set_aside(service, name, others):
    service.quakes = [
        Quake(f"xx{year}", datetime(year, 1, 1), type=kind)
        for year, kind in ((2001, others), (2002, "duplicate"), (2003, "not locatable"))
    ]
    assert ids(fetch(service, format=name)) == ["xx2001"]


def test_a_reply_that_stays_short_of_the_count_is_refused(service):
    service.fill(25)
    service.cap, service.over_cap = 10, "truncate"
    with pytest.raises(ServiceError, match="counted 25 events but sent 10"):
        fetch(service)


def test_a_refusal_is_not_retried(service):
    service.fill(5)
    service.faults = [403, 403]
    with pytest.raises(ServiceError, match="HTTP 403: Not now"):
        fetch(service)
    assert service.faults == [403]


def test_a_wrong_path_is_not_an_empty_catalogue(service):
    with pytest.raises(ServiceError, match="HTTP 404"):
        fetch(service, url=f"{service.url}/elsewhere")


@pytest.mark.parametrize("counts", [True, False])
def test_no_events_at_all_is_refused(service, counts):
    service.counts = counts
    with pytest.raises(ServiceError, match="has no earthquakes"):
        fetch(service)


def test_splitting_ends_when_the_service_always_says_too_many(service):
    service.counts, service.faults = False, [413] * 100
    with pytest.raises(ServiceError, match="one second"):
        fetch(service)
