from fmsplan.cli import main

main()
