"""Small fleets with every feature mixed at random. A number always gives the same fleet."""

import random

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
ORDERS = ["random", "fifo", "lifo"]


def random_fleet(number, *, days=12, rest=0):
    """A fleet's keys. It flies for `days`, and then has `rest` days with no missions."""
    return _Maker(number, days).fleet(rest)


class _Maker(random.Random):
    def __new__(cls, number, days):
        return super().__new__(cls, number)

    def __init__(self, number, days):
        super().__init__(number)
        self.days = days
        # Whole hours make events tie, and zeros make them pile up in one instant.
        self.constants = self.choice([0, 0.3, 1])

    def some(self, chance=0.4, **keys):
        return {key: value for key, value in keys.items() if self.random() < chance}

    def time(self, mean, zero=0.15):
        if self.random() < zero:
            return 0
        mean *= self.choice([0.5, 1, 2])
        if self.random() < self.constants:
            return mean
        return self.choice(
            [
                f"exponential({mean})",
                f"uniform({mean / 2}, {mean * 1.5})",
                f"triangular(0, {mean}, {2 * mean})",
                f"normal({mean}, {mean / 3})",
                f"weibull(shape=1.7, scale={mean})",
                f"lognormal(mean={mean}, sd={mean / 2})",
                f"gamma(shape=2, scale={mean / 2})",
                f"empirical({mean / 2}, {mean}, {2 * mean})",
            ]
        )

    def life(self, mean=60):
        return self.time(mean, zero=0.02)

    def repair(self):
        return self.some(
            base_repair_probability=self.choice([0, 0.5]),
            depot_repair=self.time(16),
            scrap_probability=self.choice([0, 0.3, 1]),
        )

    def part(self, contains):
        part = {
            "remove": self.time(2),
            "install": self.time(2),
            "base_repair": self.time(16),
            "lead_time": self.time(24),
            "price": self.randint(0, 100),
            "holding_per_year": self.randint(0, 100),
            "contains": contains,
            **self.repair(),
            **self.some(
                0.25,
                quantity=self.randint(2, 3),
                modes={"leak": {"life": self.life(120), **self.repair()}},
                life_limit=self.choice([16, 40]),
                repair_quality=self.choice(["minimal", 0.6]),
                consumable=self.random() < 0.5,
                cannibalisation_damage_probability=self.choice([0.3, 1]),
                crew={task: self.randint(1, 2) for task in ("remove", "install", "repair")},
            ),
        }
        if contains and self.random() < 0.6:
            if "modes" not in part and self.random() < 0.5:
                del part["base_repair"]
            return part
        part["life"] = self.life()
        part["worn_life"] = [self.life(16) for _ in range(self.choice([0, 0, 1, 2]))]
        part["replace_at_wear"] = self.randint(1, len(part["worn_life"]) or 1)
        return part

    def parts(self):
        parts, inner = {}, set()
        for n in range(self.randint(2, 6)):
            contains = self.sample(list(parts), min(n, self.choice([0, 0, 0, 1, 2])))
            parts[f"p{n}"] = self.part(contains)
            inner.update(contains)
        self.outer = [name for name in parts if name not in inner]
        self.names = self.outer + [f"{k}.leak" for k in self.outer if "modes" in parts[k]]
        for name in self.outer:
            part = parts[name]
            if self.random() < 0.35:
                part["quantity"] = self.randint(2, 3)
                part["needed"] = self.randint(1, part["quantity"])
                warm = ["warm"] if "life" in part else []
                part["standby"] = self.choice(["active", "cold", "hot", *warm])
                part["standby_life"] = self.life(120)
                part |= self.some(switch_failure_probability=0.4)
                if (sensor := self.choice(self.outer)) != name:
                    part["switch_sensor"] = sensor
            if "life" in part and self.random() < 0.25:
                part["stressed_when"] = self.expression(1)
                part["stressed_life"] = self.time(16)
        return parts

    def expression(self, depth):
        if not depth or self.random() < 0.3:
            return self.choice(self.names)
        terms = [self.expression(depth - 1) for _ in range(self.randint(2, 3))]
        joint = self.choice([" and ", " or ", None])
        return f"({joint.join(terms)})" if joint else f"atleast(2, {', '.join(terms)})"

    def weekdays(self):
        return self.sample(DAYS, self.randint(3, 7))

    def shifts(self, crews):
        return {
            f"s{n}": {
                "start": f"{self.choice([0, 8, 16, 22])}:00",
                "hours": self.choice([8, 10, 24]),
                "crews": crews(),
                **self.some(weekdays=self.weekdays()),
            }
            for n in range(self.randint(1, 2))
        }

    def site(self, parts):
        return self.some(
            0.5,
            spares=self.choice([1, {name: self.randint(0, 2) for name in parts}]),
            task_order=self.sample(["remove", "install", "inspect", "repair"], self.randint(0, 4)),
            awaited_first=True,
        )

    def mission(self, platforms):
        last = self.choice([self.days, self.randint(1, self.days)])
        return {
            "per_day": self.choice([0, 1, 1, 2, platforms, platforms + 1]),
            "hours": self.time(8, zero=0.03),
            "last_day": last,
            **self.some(
                start=f"{self.choice([0, 8, 16])}:00",
                window_minutes=self.choice([0, 240, 2000]),
                platforms=self.randint(1, min(2, platforms)),
                arrivals="random",
                weekdays=self.weekdays(),
                priority=self.randint(-1, 1),
            ),
            **self.some(0.15, first_day=self.randint(1, last)),
            **self.some(0.6, needs=self.choice([self.names[:1], self.sample(self.names, 1)])),
        }

    def inspection(self, lighter):
        return {
            "hours": self.time(2),
            **self.some(
                every_missions=self.randint(1, 5),
                every_flying_hours=self.choice([16, 40]),
                every_days=self.choice([2, 5]),
                includes=lighter[-1:],
                staggered=True,
                crew=2,
            ),
        }

    def base(self, parts, depots):
        platforms = self.randint(1, 6)
        checks = "ABC"[: self.choice([0, 0, 1, 2, 3])]
        return {
            "platforms": platforms,
            "missions": {f"m{n}": self.mission(platforms) for n in range(self.randint(1, 4))},
            "inspections": {k: self.inspection(list(checks[:n])) for n, k in enumerate(checks)},
            "opportunistic": bool(checks) and self.random() < 0.5,
            "cannibalisation": self.choice(["none", *2 * ["unrestricted", "birds"]]),
            "birds": self.randint(0, min(2, platforms)),
            "bird_life_days": self.choice([1, 3]),
            "to_shop": self.time(1),
            "to_depot": self.time(4),
            "crews": self.some(line=self.randint(2, 3), shop=self.randint(2, 3)),
            **{
                f"{what}_order": self.choice(ORDERS)
                for what in ("assignment", "restoration", "donor", "bird")
            },
            **self.some(0.3, shifts=self.shifts(lambda: self.some(0.7, line=2, shop=2))),
            **self.site(parts),
            **({"depot": self.choice(depots)} if depots else {}),
        }

    def depot(self, parts, served):
        return {
            "response": self.choice(["fifo", "random", self.sample(served, len(served))]),
            **self.some(0.3, crews=2, shifts=self.shifts(lambda: 2)),
            **self.site(parts),
        }

    def fleet(self, rest):
        parts = self.parts()
        depots = ["east", "west"][: self.randint(0, 2)]
        bases = {f"b{n}": self.base(parts, depots) for n in range(self.randint(1, 3))}
        events = {"event": self.expression(1)}
        self.names = [*self.names, "event"]
        rates = ["air_abort", "ground_abort", "swap_hour", "repair_hour", "inspection_hour"]
        rates += [f"{level}_wage_hour" for level in ("line", "shop", "depot")]
        return {
            "days": self.days + rest,
            "parts": parts,
            "bases": bases,
            "depots": {
                name: self.depot(parts, [k for k, base in bases.items() if base["depot"] == name])
                for name in depots
            },
            "events": events,
            "costs": {name: self.randint(1, 9) for name in rates},
            **self.some(0.7, down_when=self.choice([self.expression(2), " and ".join(self.outer)])),
            **self.some(
                0.3,
                warm_up_days=3,
                flown_before=self.time(100),
                start_date="2024-02-22",
                period="week",
            ),
        }
