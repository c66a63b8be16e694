#!/usr/bin/env python3
"""Plays a control unit: sweeps a dark gap through a lamp's sources, 50 times a second.

    lidview lamp.lid --listen 5005 &
    send_weights.py 5005 95            the port, and the lamp's number of sources
"""
import socket
import struct
import sys
import time

BOTH_SIDES = 3
WEIGHTS_PER_PACKET = 1400  # bytes, to fit an Ethernet frame


def send(link: socket.socket, port: int, sequence: int, weights: bytes) -> None:
    for offset in range(0, len(weights), WEIGHTS_PER_PACKET):
        piece = weights[offset : offset + WEIGHTS_PER_PACKET]
        header = struct.pack("<4sBBBxIII", b"LIDW", 1, BOTH_SIDES, 1, sequence, offset, len(piece))
        link.sendto(header + piece, ("127.0.0.1", port))


def main(port: int, sources: int, frames: int = 500) -> None:
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    start = time.monotonic()
    for sequence in range(frames):
        gap = sequence / frames * sources
        weights = bytes(0 if abs(k - gap) < sources / 30 else 255 for k in range(sources))
        send(link, port, sequence, weights)
        time.sleep(max(0.0, start + (sequence + 1) / 50 - time.monotonic()))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*map(int, sys.argv[1:]))
