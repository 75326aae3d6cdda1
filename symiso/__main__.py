from symiso._cli import main

raise SystemExit(main())
