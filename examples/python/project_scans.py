#!/usr/bin/env python3
"""Projects a folder of lidar scans into a camera's picture, on a Dask cluster.

    python3 project_scans.py RIG SCANS OUT [--from lidar] [--to image] [--scheduler ADDRESS]

Each SCANS/NAME.bin, in KITTI's format, becomes OUT/NAME.npz. That holds `uvd`, the pixel and depth
of each point that is seen, and `indices`, their places in the scan. The workers need the two
folders, but not the rig: the path takes that with it.
"""

# Dask does not annotate its constructors.
# mypy: allow-untyped-calls

import argparse
import pathlib

import numpy as np
from distributed import Client, as_completed

import xfold


def project(scan: pathlib.Path, path: xfold.Path, folder: pathlib.Path) -> int:
    """Runs on a worker, which compiles the path the first time that it is sent."""
    records = np.fromfile(scan, "<f4").reshape(-1, 4)
    uvd, indices = path.visible(records[:, :3])
    np.savez(folder / f"{scan.stem}.npz", uvd=uvd, indices=indices)
    return len(indices)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rig", help="an .xf file or a calibration")
    parser.add_argument("scans", type=pathlib.Path, help="a folder of .bin files")
    parser.add_argument("out", type=pathlib.Path, help="a folder for the results")
    parser.add_argument("--from", dest="source", default="lidar", help="the scans' frame")
    parser.add_argument("--to", dest="target", default="image", help="an image frame with a size")
    parser.add_argument("--scheduler", help="a cluster's address; by default, this machine")
    parser.add_argument("--workers", type=int, help="how many processes, on this machine")
    return parser.parse_args()


def connect(scheduler: str | None, workers: int | None) -> Client:
    if scheduler:
        return Client(scheduler)
    return Client(n_workers=workers, threads_per_worker=1, dashboard_address=None)


def main() -> None:
    arguments = parse_arguments()
    try:
        path = xfold.load(arguments.rig).path(arguments.source, arguments.target)
        path.visible([])  # what is wrong with the path is better said here than by each worker
    except (xfold.Error, TypeError) as error:
        raise SystemExit(error) from None
    scans = sorted(arguments.scans.resolve().glob("*.bin"))
    if not scans:
        raise SystemExit(f"there is no .bin file in {arguments.scans}")
    arguments.out.mkdir(parents=True, exist_ok=True)

    with connect(arguments.scheduler, arguments.workers) as client:
        jobs = client.map(project, scans, path=path, folder=arguments.out.resolve(), pure=False)
        seen = 0
        for done, job in enumerate(as_completed(jobs), 1):
            seen += job.result()
            print(f"\r{done} of {len(scans)} scans, {seen} points seen", end="", flush=True)
        print(f", on {len(client.nthreads())} workers")


if __name__ == "__main__":
    main()
