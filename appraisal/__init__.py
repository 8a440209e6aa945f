"""Social cost-benefit appraisal of rural electrification.

Only the names below are public. Every submodule is private, and may change in any release.
"""

from appraisal.api import Appraisal, appraise
from appraisal.problems import InputError
from appraisal.version import VERSION as __version__

__all__ = ["Appraisal", "InputError", "__version__", "appraise"]
