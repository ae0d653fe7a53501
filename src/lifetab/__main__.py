from lifetab.cli.app import main

main()
