"""What a study can be about. Each subject is one table of the study file."""

from studies.subjects.fleet import FleetSubject
from studies.subjects.net import NetSubject
from studies.subjects.process import ProcessSubject
from studies.subjects.subject import Subject

SUBJECTS: dict[str, Subject] = {
    subject.key: subject for subject in (FleetSubject(), ProcessSubject(), NetSubject())
}
