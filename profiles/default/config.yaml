# A job that was killed is run again without being asked.
rerun-incomplete: true
# The default solver starts a process for each decision, which costs more than it saves here.
scheduler: greedy
# Judge tables by their content, so that copying an output folder reruns nothing.
max-checksum-file-size: 2GB
# A rule only waits for its process, so it needs no second Snakemake to run in.
force-use-threads: true
