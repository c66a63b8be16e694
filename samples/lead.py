#!/usr/bin/env python3
"""A tiny simulator that leads `lidpack drive`, and closes its own loop.

Each 20 ms it writes where the two cars are, and reads back the glare. An oncoming driver who is
dazzled slows down.

    python3 lead.py matrix.lid --mode high
    python3 lead.py matrix.lid --adb
"""

import csv
import subprocess
import sys

CYCLE_S = 0.02
OUR_SPEED_M_S = 20.0
BRAKING_M_S2 = 2.0


def main() -> int:
    command = ["lidpack", "drive", *sys.argv[1:], "--drive", "-", "--log", "/dev/stdout"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as lid:
        assert lid.stdin and lid.stdout
        log = csv.DictReader(lid.stdout)
        print("time_s,name,x_m,y_m,heading_deg", file=lid.stdin)
        time_s, our_x_m, their_x_m, their_speed_m_s = 0.0, 0.0, 250.0, 25.0
        while their_x_m > our_x_m:
            rows = f"{time_s:.2f},us,{our_x_m},0,0\n{time_s:.2f},them,{their_x_m},3.5,180\n"
            print(rows, file=lid.stdin, flush=True)  # the empty line says that these are all
            cycle = next(log, None)
            if cycle is None:
                return lid.wait()  # lidpack has said what is wrong
            if cycle["limit_lx"] and float(cycle["glare_lx"]) > float(cycle["limit_lx"]):
                their_speed_m_s = max(their_speed_m_s - BRAKING_M_S2 * CYCLE_S, 0)
            time_s += CYCLE_S
            our_x_m += OUR_SPEED_M_S * CYCLE_S
            their_x_m -= their_speed_m_s * CYCLE_S
        lid.stdin.close()
        print(lid.stdout.read(), end="")
        print(f"The other driver passed us at {their_speed_m_s:.1f} m/s.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
