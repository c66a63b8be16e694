"""Times the first small `candela` call on a beam, and later ones in other directions.

    PYTHONPATH=build/python python3 small_calls.py LAMP

Prints one line of JSON, with the seconds of the `first` call, the `second`, and the `later` ones.
"""

import json
import statistics
import sys
import time

import lid

BEAM_COUNT = 7
LATER_CALLS = 200


def seconds_of_call(beam: lid.Beam, h_deg: float, v_deg: float) -> float:
    start = time.perf_counter()
    beam.candela(h_deg, v_deg)
    return time.perf_counter() - start


def main() -> None:
    times: dict[str, list[float]] = {"first": [], "second": [], "later": []}
    with lid.open(sys.argv[1]) as lamp:
        for _ in range(BEAM_COUNT):
            beam = lamp.beam()
            times["first"].append(seconds_of_call(beam, 1.15, -0.57))
            times["second"].append(seconds_of_call(beam, -3.43, -0.86))
            for step in range(LATER_CALLS):
                times["later"].append(seconds_of_call(beam, step / 20 - 5, -step / 100))
    print(json.dumps({key: statistics.median(each) for key, each in times.items()}))


if __name__ == "__main__":
    main()
