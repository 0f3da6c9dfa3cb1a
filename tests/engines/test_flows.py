"""A lab's main jobs, from files to figures."""

import jobs

from app import calc1065


def test_a_calibration_is_handed_to_a_flow_whose_report_names_it(app):
    assert app.work_out(*jobs.SSV)[0] == "pass"
    app.follow("Work out flow with this calibration")
    app.fill({"p_in": "99 kPa", "T_in": "298 K", "dp": "4.5 kPa", "M_mix": "28.7805 g/mol"})
    # From the sample's true curve.
    app.expect("pass", {"n": 63.841}, tolerance=1e-3)
    app.run("dispatchEvent(new Event('beforeprint'))")
    assert "Source: ssv.csv" in app.find(".report").get_property("textContent")


def test_a_sweep_becomes_a_cycle_and_a_run_is_validated(app):
    idle, sweep = {"f_nidle": "700 r/min"}, {"map": "public/samples/engine-map.csv"}
    cycle = {"cycle": "public/samples/cycle.csv"}
    app.work_out("engine-map", idle, sweep)
    app.follow("Build a duty cycle from this map")
    app.fill({}, cycle)
    app.expect(*app.by_command("denormalize", idle, sweep | cycle))
    app.follow("Validate a run of this cycle")
    app.fill({"alignment": "search"}, {"feedback": "public/samples/feedback.csv"})
    app.find('[data-status="pass"]')


def test_a_long_log_is_worked_out_by_the_worker(app, tmp_path):
    assert app.work_out(*jobs.emission_test(tmp_path, 6000))[0] == "pass"


def test_every_form_opens(app):
    for procedure in calc1065("list"):
        app.open(procedure["id"])
        assert app.find("[data-status]").get_attribute("data-status"), procedure["id"]


def test_the_examples_come_out_as_the_command_has_them(app):
    app.open("examples")
    shown = app.run(
        "return [...document.querySelectorAll('[data-example] td:nth-child(3)')].map((td) => td.textContent)"
    )
    assert shown == [figure["computed"] for example in calc1065("examples") for figure in example["figures"]]


def test_work_goes_on_offline(app):
    result = app.work_out(*jobs.SSV)
    app.find('[data-offline="ready"]')
    app.site.stop()
    app.reload()
    app.expect(*result)
