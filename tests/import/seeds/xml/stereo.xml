<?xml version="1.0"?>
<opencv_storage>
<!-- one file with both halves -->
<imageSize>800 600</imageSize>
<M1 type_id="opencv-matrix"><rows>3</rows><cols>3</cols><dt>d</dt>
  <data>612.5 0. 402.25 0. 611.5 297.5 0. 0. 1.</data></M1>
<D1 type_id="opencv-matrix"><rows>1</rows><cols>5</cols><dt>d</dt>
  <data>-0.21 0.05 0.0004 -0.0002 0.</data></D1>
<R>0. 0. 0.</R>
<T><_>-120.</_><_>0.</_><_>0.</_></T>
<R1>1 0 0 0 1 0 0 0 1</R1>
<R2>1 0 0 0 1 0 0 0 1</R2>
<P1>600 0 400 0 0 600 300 0 0 0 1 0</P1>
<P2>600 0 400 -72000 0 600 300 0 0 0 1 0</P2>
</opencv_storage>
