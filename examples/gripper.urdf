<?xml version="1.0"?>
<!-- A small arm on a turntable. The left finger mimics the right one. gripper.csv drives it. -->
<robot name="gripper">
  <material name="steel"><color rgba="0.45 0.48 0.55 1"/></material>
  <material name="orange"><color rgba="0.95 0.5 0.1 1"/></material>

  <link name="base">
    <visual>
      <origin xyz="0 0 0.03"/>
      <geometry><cylinder radius="0.14" length="0.06"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <link name="column">
    <visual>
      <origin xyz="0 0 0.1"/>
      <geometry><cylinder radius="0.055" length="0.2"/></geometry>
      <material name="orange"/>
    </visual>
  </link>
  <link name="upper_arm">
    <visual>
      <geometry><sphere radius="0.07"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2"/>
      <geometry><box size="0.06 0.06 0.4"/></geometry>
      <material name="orange"/>
    </visual>
  </link>
  <link name="forearm">
    <visual>
      <origin rpy="1.5707963 0 0"/>
      <geometry><cylinder radius="0.05" length="0.09"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.15"/>
      <geometry><box size="0.045 0.045 0.3"/></geometry>
      <material name="orange"/>
    </visual>
  </link>
  <link name="palm">
    <visual>
      <geometry><box size="0.05 0.14 0.025"/></geometry>
      <material name="steel"/>
    </visual>
  </link>
  <link name="finger_r">
    <visual>
      <origin xyz="0 -0.007 0.05"/>
      <geometry><box size="0.03 0.014 0.08"/></geometry>
      <material name="orange"/>
    </visual>
  </link>
  <link name="finger_l">
    <visual>
      <origin xyz="0 0.007 0.05"/>
      <geometry><box size="0.03 0.014 0.08"/></geometry>
      <material name="orange"/>
    </visual>
  </link>

  <joint name="turn" type="continuous">
    <parent link="base"/>
    <child link="column"/>
    <origin xyz="0 0 0.06"/>
    <axis xyz="0 0 1"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="column"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.2"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.6" upper="1.6" effort="40" velocity="3"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.4"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.4" upper="2.4" effort="20" velocity="3"/>
  </joint>
  <joint name="wrist" type="fixed">
    <parent link="forearm"/>
    <child link="palm"/>
    <origin xyz="0 0 0.3"/>
  </joint>
  <joint name="grip" type="prismatic">
    <parent link="palm"/>
    <child link="finger_r"/>
    <axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.05" effort="10" velocity="0.2"/>
  </joint>
  <joint name="grip_l" type="prismatic">
    <parent link="palm"/>
    <child link="finger_l"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.05" upper="0" effort="10" velocity="0.2"/>
    <mimic joint="grip" multiplier="-1"/>
  </joint>
</robot>
