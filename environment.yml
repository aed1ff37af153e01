# The same environment as pyproject.toml; a test keeps the two in step.
name: paperabc
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - beautifulsoup4>=4.12
  - cloudpickle>=3.0
  - fonttools>=4.50
  - ipykernel>=6.17.1
  - ipython>=7.34
  - jupyter_client>=7.4.9
  - jupyterlab>=4.2
  - latex2mathml>=3.77
  - llvmlite>=0.44
  - matplotlib-base>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - numba>=0.61.2,<0.69
  - numpy>=2.0.2
  - openpyxl>=3.1
  - pandas>=2.2.3
  - papermill>=2.6
  - pillow>=10
  - platformdirs>=4.2
  - pooch>=1.8
  - pyarrow>=17
  - pygments>=2.15
  - python-calamine>=0.3
  - scipy>=1.15
  - seaborn-base>=0.13
  - statsmodels>=0.14.4
  - tqdm>=4.66
  - pip
  - pip:
      - -e .  # also brings minionpy and scikit-posthocs
