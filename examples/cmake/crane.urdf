<robot name="crane">
  <link name="ground"/>
  <link name="jib"/>
  <joint name="slew" type="continuous">
    <parent link="ground"/>
    <child link="jib"/>
    <origin xyz="0 0 30"/>
    <axis xyz="0 0 1"/>
  </joint>
</robot>
