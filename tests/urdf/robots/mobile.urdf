<?xml version="1.0"?>
<!DOCTYPE robot [<!ENTITY lift "0 0 0.5">]>
<robot name="mobile">
  <link name="world"/>
  <link name="cart"/>
  <link name="ball"/>
  <joint name="drive" type="planar">
    <parent link="world"/>
    <child link="cart"/>
    <origin xyz="&lift;"/>
    <axis xyz="0 0 1"/>
  </joint>
  <joint name="throw" type="floating">
    <parent link="world"/>
    <child link="ball"/>
    <origin xyz="1 0 0"/>
  </joint>
</robot>
