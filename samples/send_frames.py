#!/usr/bin/env python3
"""Plays a control unit: sweeps a dark bar across the frame of both lamps' first imager.

    lidview lamp.lid --listen 5005 &
    send_frames.py 5005 1152 1152      the port, and the imager's columns and rows
"""
import socket
import struct
import sys
import time

BOTH_SIDES = 3
PIXELS_PER_PACKET = 32768  # for loopback; 1400 fit an Ethernet frame
FRAME_S = 1 / 25


def send(link: socket.socket, port: int, sequence: int, columns: int, pixels: bytes) -> None:
    """Spreads the packets over the frame's time, since a burst would overflow the receiver."""
    rows = len(pixels) // columns
    offsets = range(0, len(pixels), PIXELS_PER_PACKET)
    for offset in offsets:
        piece = pixels[offset : offset + PIXELS_PER_PACKET]
        header = struct.pack("<4sBBBB", b"LIDF", 1, BOTH_SIDES, 1, 0)
        header += struct.pack("<IIIHH", sequence, offset, len(piece), columns, rows)
        link.sendto(header + piece, ("127.0.0.1", port))
        time.sleep(FRAME_S / len(offsets))


def main(port: int, columns: int, rows: int, frames: int = 250) -> None:
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    for sequence in range(frames):
        bar = (sequence + 0.5) / frames * columns
        row = bytes(0 if abs(x + 0.5 - bar) < columns / 16 else 255 for x in range(columns))
        send(link, port, sequence, columns, row * rows)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*map(int, sys.argv[1:]))
