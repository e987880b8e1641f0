import gc
import threading
import weakref

from grdpg_ui.server.threads import share_cores


def test_sharing_the_cores_keeps_no_hold_on_the_first_visitors_thread():
    visit = threading.Thread(target=share_cores.__wrapped__)
    visit.start()
    visit.join()
    trace = weakref.ref(visit)
    del visit
    gc.collect()
    assert trace() is None
