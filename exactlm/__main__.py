from exactlm.cli import run

run()
