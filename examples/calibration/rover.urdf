<!-- A made-up rover, as it was drawn: an IMU, and a pair of cameras on a mast that looks down. -->
<robot name="rover">
  <link name="base"/>
  <link name="imu"/>
  <link name="mast"/>
  <link name="left_optical"/>
  <link name="right_optical"/>

  <joint name="imu_mount" type="fixed">
    <parent link="base"/> <child link="imu"/>
    <origin xyz="0.05 0 0.1"/>
  </joint>
  <joint name="mast_mount" type="fixed">
    <parent link="base"/> <child link="mast"/>
    <origin xyz="0.3 0 0.45" rpy="0 0.2 0"/>
  </joint>
  <joint name="left_mount" type="fixed">
    <parent link="mast"/> <child link="left_optical"/>
    <origin xyz="0 0.06 0" rpy="-1.5708 0 -1.5708"/>
  </joint>
  <joint name="right_mount" type="fixed">
    <parent link="mast"/> <child link="right_optical"/>
    <origin xyz="0 -0.06 0" rpy="-1.5708 0 -1.5708"/>
  </joint>
</robot>
