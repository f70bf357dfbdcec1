import sys

from qls.cli.main import main

sys.exit(main())
