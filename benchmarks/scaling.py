"""How the time of a replication grows with the fleet."""

from __future__ import annotations

from fleets import Table, fastest, mean, peers_fleet, timer


def scaled(platforms: int, **base: object) -> Table:
    """The fifty-platform fleet with more platforms, and missions in proportion."""
    fleet = peers_fleet(platforms=platforms, **base)
    for mission in fleet["bases"]["main"]["missions"].values():
        mission["per_day"] = platforms * 9 // 10
    return fleet


def with_types(times: int) -> Table:
    """Each part split in `times` types that together fail as often as it did."""
    fleet = peers_fleet()
    fleet["parts"] = {
        f"{name}-{copy}": part | {"life": f"exponential({2000 * times})"}
        for name, part in fleet["parts"].items()
        for copy in range(times)
    }
    return fleet


def with_queue(platforms: int, cannibalisation: str, order: str) -> Table:
    """Repair so slow that most platforms wait for parts."""
    orders = {"restoration_order": order, "donor_order": order}
    fleet = scaled(platforms, cannibalisation=cannibalisation, **orders)
    for part in fleet["parts"].values():
        part["base_repair"] = part["depot_repair"] = "exponential(8000)"
    return fleet


def main() -> None:
    fleet = peers_fleet()
    bases = {f"b{i}": fleet["bases"]["main"] for i in range(10)}
    pairs = {
        "10 times the days": (fleet, fleet | {"days": 10 * fleet["days"]}),
        "10 times the platforms": (fleet, scaled(500)),
        "10 times the bases": (fleet, fleet | {"bases": bases}),
        "100 times the part types": (with_types(1), with_types(100)),
    }
    for policy in ("none", "unrestricted"):
        for order in ("random", "fifo", "lifo"):
            small, large = (with_queue(n, policy, order) for n in (200, 2000))
            queue = mean(large, "down.waiting", 1) * 2000
            pairs[f"10 times the queue, to {queue:.0f} ({policy}, {order})"] = (small, large)
    for name, (small, large) in pairs.items():
        seconds = fastest({"small": timer(small, 30), "large": timer(large, 3)})
        print(f"{name:56}{seconds['large'] / seconds['small']:6.1f} times the time")


if __name__ == "__main__":
    main()
