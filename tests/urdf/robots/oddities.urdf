<!-- What real files do, in one robot. This comment -- ${with} its dashes -- is before the declaration. -->
<?xml version="1.0" encoding="ISO-8859-1"?>
<robot version="1.1" name="oddities" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <gazebo reference="base">
    <sensor:camera name="undeclared prefix"/>
    <joint name="not_a_joint" type="revolute"><parent>a</parent></joint>
    <plugin><![CDATA[ <!-- not a comment ]]></plugin>
  </gazebo>
  <material name="grey"><color rgba=".5 .5 .5 1"/><texture/></material>

  <joint name="right/finger" type="prismatic">
    <child link="right-finger"/>
    <parent link="palm"/>
    <axis xyz="0 1 0"/>
    <mimic joint="left/finger" multiplier="-1"/>
  </joint>
  <joint name="tip" type="revolute">
    <parent link="right-finger"/>
    <child link="tip"/>
    <origin rpy="-0 +0.25 1E-1" xyz="  .1227
        0.	-5e-2 "/>
    <axis xyz="0 0.7071 0.7071"/>
    <mimic joint="right/finger" multiplier="2.5" offset="0.125"/>
  </joint>
  <link name="tip">
    <visual>
      <origin xyz="9 9 9"/>
      <geometry><mesh filename="$(find oddities)/tip.stl"/></geometry>
    </visual>
  </link>
  <link name="palm"></link>
  <link name="left-finger"/>
  <link name="right-finger"/>
  <link name='pièce &amp; "part"'/>
  <link name="base"/>

  <joint name="wrist" type="continuous">
    <parent link="base"/>
    <child link="palm"/>
  </joint>
  <joint name="left/finger" type="prismatic">
    <parent link="palm"/>
    <child link="left-finger"/>
    <origin rpy="0.3 -0.2 1.5708"/>
    <axis xyz="0 -2 0"/>
    <mimic joint="grip" offset="0.01"/>
  </joint>
  <link name="screw"/>
  <joint name="grip" type="revolute">
    <parent link="palm"/>
    <child link="screw"/>
    <origin xyz="0 0 0.5"/>
    <axis xyz="0 0 -1"/>
  </joint>
  <joint name="weld" type="fixed">
    <parent link="base"/>
    <child link='pièce &amp; "part"'/>
    <origin quat_xyzw="0.5 -0.5 0.5 0.5" xyz="1 2 3"/>
    <axis xyz="0 0 0"/>
    <mimic joint=""/>
  </joint>
  <transmission name="drive">
    <joint name="wrist"><hardwareInterface>Effort</hardwareInterface></joint>
  </transmission>
</robot>
