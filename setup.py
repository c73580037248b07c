"""Builds the extension of the Python package. pyproject.toml has the rest."""
import os
import re
import tempfile
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext, has_flag
from setuptools import setup
from setuptools.errors import CompileError, LinkError

# The Debian package, a header and the libraries.
NEEDS: list[tuple[str, str, list[str]]] = [
    ("libeigen3-dev", "Eigen/Core", []), ("libgmp-dev", "gmpxx.h", ["gmpxx", "gmp"]),
    ("libglpk-dev", "glpk.h", ["glpk"]), ("libcdd-dev", "cddlib/setoper.h", ["cddgmp"]),
    ("nlohmann-json3-dev", "nlohmann/json_fwd.hpp", []), ("zlib1g-dev", "zlib.h", ["z"])]
PREFIXES = [os.environ.get("CONDA_PREFIX", "/usr"), "/usr/local", "/opt/homebrew", "/usr"]
EIGEN = [f"{prefix}/include/eigen3" for prefix in PREFIXES if Path(prefix, "include/eigen3").is_dir()][:1]


class Build(build_ext):
    def build_extensions(self) -> None:
        if missing := [f"{header} (on Debian: {package})" for package, header, libraries in NEEDS
                       if not self.has(header, libraries)]:
            raise SystemExit(f"setopt needs these system libraries: {', '.join(missing)}")
        if "-O" not in os.environ.get("CFLAGS", ""):
            # As in CMake's build. Python's own flags have -fwrapv, which hinders the optimizer in loops.
            wanted = ["-O2", "-fvect-cost-model=dynamic", "-fno-wrapv"]
            self.extensions[0].extra_compile_args += [flag for flag in wanted if has_flag(self.compiler, flag)]
        super().build_extensions()

    def has(self, header: str, libraries: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as scratch:
            source = Path(scratch, "probe.cpp")
            source.write_text(f"#include <{header}>\nint main() {{}}\n")
            try:
                objects = self.compiler.compile([str(source)], scratch, include_dirs=EIGEN)
                self.compiler.link_executable(objects, "probe", scratch, libraries=[*libraries, "gmp"]
                                              if libraries else [],
                                              target_lang="c++")
            except (CompileError, LinkError):
                return False
        return True

    def get_source_files(self) -> list[str]:
        """For the sdist."""
        headers = [*Path("include").rglob("*.[ch]pp"), *Path("python/native").glob("*.hpp")]
        return [*super().get_source_files(), *map(str, headers), "CMakeLists.txt"]


sources = ["include/setopt/separate.cpp", "include/setopt/compiled/verifier.cpp",
           *sorted(map(str, Path("python/native").glob("*.cpp")))]
ParallelCompile("SETOPT_JOBS", max=3).install()
setup(
    version=re.findall(r"project\(setopt VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
    ext_modules=[Pybind11Extension(
        "setopt._native", sources, cxx_std=20, include_dirs=["include", *EIGEN],
        define_macros=[(f"SETOPT_{name}", None) for name in ("COMPILED", "COMPILED_VERIFIER", "WITH_ZLIB")],
        libraries=["glpk", "cddgmp", "gmpxx", "gmp", "z"], extra_compile_args=["-pthread"],
        extra_link_args=["-pthread"])],
    cmdclass={"build_ext": Build},
    options={"build": {"build_base": "build-python"}},
)
