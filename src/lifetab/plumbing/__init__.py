"""What has nothing to do with demography: files, digests, batches and the starting of jobs."""
