"""Jobs. `running.run_job` takes one that `keys.jobfile` has read, and looks up its recipe in `parsers`.

    keys/        what a job file may say
    recipes/     the stages of each kind of job, in order
    stages/      the stages themselves; the loops of learning are in `training`, `epoch` and `online`
    runner/      the run folder, the manifest, and stages that resume
    inspection/  `amrbatch status` and `amrbatch cache`
    report/      `amrbatch report`
    sweep/       `amrbatch sweep`

A finished model is opened by `loading`, and put to work by `batch` and `aligning`.
"""
