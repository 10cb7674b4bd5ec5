"""Whatever in a Pabulib file changes the answer is used or refused."""

import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.tables.helper import lines, optimum

COUNTED = "project_id;cost;votes;category/1;50;7;Parks/2;40;5;Parks/3;30;2;Sport"
BARE = "project_id;cost/1;50/2;40/3;30"
RANKS = "voter_id;vote/1;2,3/2;2,1/3;3"
POINTS = "voter_id;vote;points/1;2,3;4,1/2;2,1;3,2"
CAPS = "categories;Parks,Sport/budget_per_category;"


def election(meta, projects=COUNTED, votes=RANKS):
    return lines(f"META/key;value/budget;90/{meta}/PROJECTS/{projects}/VOTES/{votes}")


@pytest.mark.parametrize(
    ("meta", "votes", "values"),
    [
        ("vote_type;approval", RANKS, [1, 2, 2]),
        ("vote_type;ordinal", RANKS, [2, 6, 5]),
        ("vote_type: ordinal", RANKS, [2, 6, 5]),
        ("vote_type;ordinal/max_length;2", RANKS, [1, 4, 3]),
        ("vote_type;cumulative/max_sum_points;5", POINTS, [2, 7, 1]),
        ("vote_type;scoring/default_score;-1", POINTS, [1, 7, 0]),
    ],
)
def test_ballots_are_counted_by_their_kind(saved, meta, votes, values):
    assert read_problem(saved(election(meta, BARE, votes))).objective.tolist() == values


@pytest.mark.parametrize(
    ("meta", "projects", "best"),
    [
        ("max_length;1/max_sum_cost;50/max_project_cost;50", COUNTED, 12),
        (CAPS + "50,30", COUNTED, 9),
        (CAPS + "40,29", COUNTED, 5),
        (CAPS + "90,30", COUNTED.replace("5;Parks", "5;Parks, Sport"), 9),
        (
            "neighborhoods;Parks,Sport/budget_per_neighborhood;40,30",
            COUNTED.replace("category", "neighborhood"),
            7,
        ),
        ("min_project_score_threshold;5", COUNTED, 12),
        ("min_project_score_threshold;6", COUNTED, 7),
    ],
)
def test_conditions_on_the_outcome_hold(saved, meta, projects, best):
    assert optimum(read_problem(saved(election(meta, projects)))) == best


def test_a_project_past_the_cost_limit_can_be_skipped(saved):
    path = saved(election("max_project_cost;45"))
    assert optimum(read_problem(path, require="skip 1")) == 7


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (election("vote_type;quadratic"), "vote_type must be one of"),
        (election("vote_type;ordinal/scoring_fn;Dowdall", BARE), "is not Borda"),
        (election("max_projects_funded;1"), "'max_projects_funded' is not known"),
        (election("budget;80"), "'budget' is given twice"),
        (election("max_project_cost;45"), "rules out line 7"),
        (election(CAPS + "50"), "one amount for each name"),
        (election("categories;Parks/budget_per_category;50"), "no amount for 'Sport'"),
        (election("", COUNTED.replace("category", "excludes")), "column 'excludes' is not known"),
        (election("", COUNTED + "/3;10;1;Sport"), "project '3' is given twice"),
        (election("", COUNTED + "/CONSTRAINTS/1;2"), "no section 'CONSTRAINTS'"),
        (election("num_votes;4", BARE), "should be 4 ballots"),
        (election("", BARE, RANKS + "/4;9"), "'9', which is no project"),
        (election("", BARE, RANKS + "/4;1,1"), "names a project twice"),
        (election("", BARE, "voter_id;vote;weight/1;2;3"), "with a 'weight'"),
    ],
    ids=lambda value: "" if "META" in value else value,
)
def test_what_cannot_be_used_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(text))
