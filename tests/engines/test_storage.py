"""What is kept, and what is said when it cannot be."""

import jobs

from app import until

STORED_FILES = """const done = arguments[0];
indexedDB.open('calc1065').onsuccess = ({ target: { result } }) =>
  (result.transaction('files').objectStore('files').count().onsuccess = ({ target }) =>
    done(target.result, result.close()));"""

# In ever smaller pieces, until the browser's own limit leaves no room for one more character.
FILL_WEB_STORAGE = """for (let size = 1 << 20, key = 0; size >= 1; key++) {
  try { localStorage.setItem(key, 'x'.repeat(size)); } catch { size >>= 1; }
}"""


def test_a_long_log_is_there_after_a_reload(app, tmp_path):
    """WebKit's session is private, so it refuses a Blob."""
    result = app.work_out(*jobs.emission_test(tmp_path, 6000))
    assert until(lambda: app.driver.execute_async_script(STORED_FILES)) == 1
    app.reload()
    app.expect(*result)


def test_a_log_over_the_quota_is_worked_out_and_said_not_to_be_kept(firefox, tmp_path):
    result = firefox.work_out(*jobs.emission_test(tmp_path, 80_000))
    firefox.expect_text("The file will be gone after a reload: the disk or this browser's storage is full.")
    firefox.expect(*result)


def test_a_request_that_fails_gives_the_browsers_own_reason(app, tmp_path):
    """WebKit's quota cannot be set from outside, so the database is made to refuse a key that it has."""
    app.run("IDBObjectStore.prototype.put = function (_, key) { this.add(0, key); return this.add(0, key); }")
    app.work_out(*jobs.emission_test(tmp_path, 6000))
    app.expect_text("The file will be gone after a reload: this browser's storage failed:")
    app.expect_text("constraint was not satisfied" if app.driver.name == "firefox" else "already exists")


def test_a_draft_over_the_quota_is_said_not_to_be_kept(app):
    app.run(FILL_WEB_STORAGE)
    app.work_out("gravity", {"latitude": "45 deg"}, {})
    app.expect_text("This browser's storage is full")
