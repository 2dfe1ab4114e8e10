"""What bench/run measures inside one interpreter, which must find the cnum package.

`solve` takes a JSON list of specs on standard input. `interrupt` takes the arguments of a search.
"""

import json
import os
import signal
import sys
import threading
import time
import warnings

import cnum


def solve(seconds: float) -> object:
    results = (cnum.solve(cnum.Type.parse(text), timeout=seconds) for text in json.load(sys.stdin))
    return [[str(result.lower), str(result.upper)] for result in results]


def interrupt(seconds: float) -> object:
    """The seconds from Ctrl-C to the exception, and the lower bound that it keeps."""
    name, options = json.load(sys.stdin)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.perf_counter()
    threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        cnum.solve(name, **options)
    except cnum.Interrupted as interrupted:
        return [time.perf_counter() - start - seconds, str(interrupted.result.lower)]
    sys.exit("bench: the search ended before it was interrupted")


if __name__ == "__main__":
    warnings.simplefilter("ignore", cnum.CnumWarning)
    print(json.dumps({"solve": solve, "interrupt": interrupt}[sys.argv[1]](float(sys.argv[2]))))
