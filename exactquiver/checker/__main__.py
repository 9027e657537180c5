"""Check certificates with nothing installed: python -m checker CERTIFICATE..."""

import sys

from . import CertificateError, CertificateLimitError, check, read_file


def main(paths: list[str]) -> int:
    if not paths:
        print(__doc__, file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            statement = check(read_file(path))
            print(f"{path}: verified\n{statement}\nproblem digest: {statement.digest}")
        except OSError as error:
            print(f"{path}: {error.strerror}", file=sys.stderr)
            status = max(status, 2)
        except CertificateError as error:
            print(f"{path}: not verified: {error}", file=sys.stderr)
            status = max(status, 3 if isinstance(error, CertificateLimitError) else 1)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
