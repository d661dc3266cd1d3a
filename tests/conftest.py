from threadpoolctl import threadpool_limits

import privnet_core.metrics  # noqa: F401  (loads numpy's and scipy's BLAS before they are limited)

# The matrices here are small, and extra threads only slow them down.
threadpool_limits(1)
