<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="400.00,280.00" convBoundary="0.00,0.00,1200.00,1080.00" origBoundary="-400.00,-280.00,800.00,800.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="13.33" length="9.03" shape="408.00,666.40 408.35,668.85 409.40,670.60 411.15,671.65 413.60,672.00"/>
        <lane id=":A_0_1" index="1" speed="13.33" length="14.19" shape="404.80,666.40 405.35,670.25 407.00,673.00 409.75,674.65 413.60,675.20"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="13.33" length="17.60" shape="404.80,666.40 404.80,684.00"/>
        <lane id=":A_2_1" index="1" speed="13.33" length="17.60" shape="401.60,666.40 401.60,684.00"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.33" length="17.60" shape="396.00,672.00 413.60,672.00"/>
        <lane id=":A_4_1" index="1" speed="13.33" length="17.60" shape="396.00,675.20 413.60,675.20"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="13.33" length="14.19" shape="396.00,675.20 399.85,675.75 402.60,677.40 404.25,680.15 404.80,684.00"/>
        <lane id=":A_6_1" index="1" speed="13.33" length="9.03" shape="396.00,678.40 398.45,678.75 400.20,679.80 401.25,681.55 401.60,684.00"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="13.33" length="17.60" shape="792.00,684.00 792.00,666.40"/>
        <lane id=":B_0_1" index="1" speed="13.33" length="17.60" shape="795.20,684.00 795.20,666.40"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="13.33" length="14.19" shape="795.20,684.00 795.75,680.15 797.40,677.40 800.15,675.75 804.00,675.20"/>
        <lane id=":B_2_1" index="1" speed="13.33" length="9.03" shape="798.40,684.00 798.75,681.55 799.80,679.80 801.55,678.75 804.00,678.40"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.33" length="9.03" shape="786.40,672.00 788.85,671.65 790.60,670.60 791.65,668.85 792.00,666.40"/>
        <lane id=":B_4_1" index="1" speed="13.33" length="14.19" shape="786.40,675.20 790.25,674.65 793.00,673.00 794.65,670.25 795.20,666.40"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="13.33" length="17.60" shape="786.40,675.20 804.00,675.20"/>
        <lane id=":B_6_1" index="1" speed="13.33" length="17.60" shape="786.40,678.40 804.00,678.40"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="13.33" length="13.24" shape="792.00,281.66 792.40,279.09 793.58,276.35 795.56,273.44 798.33,270.36"/>
        <lane id=":C_0_1" index="1" speed="13.33" length="10.74" shape="795.20,281.66 795.54,279.73 796.55,277.58 798.23,275.21 800.59,272.62"/>
        <lane id=":C_0_2" index="2" speed="13.33" length="8.25" shape="798.40,281.66 798.68,280.36 799.51,278.80 800.90,276.98 802.85,274.89"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="13.33" length="9.86" shape="788.74,272.00 792.32,271.90 795.11,271.59 797.11,271.08 798.33,270.36"/>
        <lane id=":C_3_1" index="1" speed="13.33" length="12.71" shape="788.74,275.20 792.55,275.40 795.33,275.52 797.78,274.83 800.59,272.62"/>
        <lane id=":C_3_2" index="2" speed="13.33" length="14.84" shape="788.74,278.40 793.60,278.18 797.57,277.52 800.65,276.42 802.85,274.89"/>
    </edge>
    <edge id=":D_0" function="internal">
        <lane id=":D_0_0" index="0" speed="13.33" length="9.86" shape="401.67,270.36 402.89,271.08 404.89,271.59 407.68,271.90 411.26,272.00"/>
        <lane id=":D_0_1" index="1" speed="13.33" length="12.35" shape="399.41,272.62 401.12,273.75 403.66,274.56 407.04,275.04 411.26,275.20"/>
    </edge>
    <edge id=":D_2" function="internal">
        <lane id=":D_2_0" index="0" speed="13.33" length="10.74" shape="399.41,272.62 401.77,275.21 403.45,277.58 404.46,279.73 404.80,281.66"/>
        <lane id=":D_2_1" index="1" speed="13.33" length="8.25" shape="397.15,274.89 399.10,276.98 400.49,278.80 401.32,280.36 401.60,281.66"/>
    </edge>

    <edge id="1" from="in1" to="A" priority="-1" length="400.00">
        <lane id="1_0" index="0" speed="13.33" length="400.00" shape="0.00,672.00 396.00,672.00"/>
        <lane id="1_1" index="1" speed="13.33" length="400.00" shape="0.00,675.20 396.00,675.20"/>
        <lane id="1_2" index="2" speed="13.33" length="400.00" shape="0.00,678.40 396.00,678.40"/>
    </edge>
    <edge id="10" from="in10" to="D" priority="-1" length="400.00">
        <lane id="10_0" index="0" speed="13.33" length="400.00" shape="125.66,-5.66 401.67,270.36"/>
        <lane id="10_1" index="1" speed="13.33" length="400.00" shape="123.39,-3.39 399.41,272.62"/>
        <lane id="10_2" index="2" speed="13.33" length="400.00" shape="121.13,-1.13 397.15,274.89"/>
    </edge>
    <edge id="2" from="in2" to="B" priority="-1" length="400.00">
        <lane id="2_0" index="0" speed="13.33" length="400.00" shape="792.00,1080.00 792.00,684.00"/>
        <lane id="2_1" index="1" speed="13.33" length="400.00" shape="795.20,1080.00 795.20,684.00"/>
        <lane id="2_2" index="2" speed="13.33" length="400.00" shape="798.40,1080.00 798.40,684.00"/>
    </edge>
    <edge id="3" from="D" to="A" priority="-1" length="400.00">
        <lane id="3_0" index="0" speed="13.33" length="400.00" shape="408.00,281.66 408.00,666.40"/>
        <lane id="3_1" index="1" speed="13.33" length="400.00" shape="404.80,281.66 404.80,666.40"/>
        <lane id="3_2" index="2" speed="13.33" length="400.00" shape="401.60,281.66 401.60,666.40"/>
    </edge>
    <edge id="4" from="D" to="C" priority="-1" length="400.00">
        <lane id="4_0" index="0" speed="13.33" length="400.00" shape="411.26,272.00 788.74,272.00"/>
        <lane id="4_1" index="1" speed="13.33" length="400.00" shape="411.26,275.20 788.74,275.20"/>
        <lane id="4_2" index="2" speed="13.33" length="400.00" shape="411.26,278.40 788.74,278.40"/>
    </edge>
    <edge id="5" from="A" to="B" priority="-1" length="400.00">
        <lane id="5_0" index="0" speed="13.33" length="400.00" shape="413.60,672.00 786.40,672.00"/>
        <lane id="5_1" index="1" speed="13.33" length="400.00" shape="413.60,675.20 786.40,675.20"/>
        <lane id="5_2" index="2" speed="13.33" length="400.00" shape="413.60,678.40 786.40,678.40"/>
    </edge>
    <edge id="6" from="B" to="C" priority="-1" length="400.00">
        <lane id="6_0" index="0" speed="13.33" length="400.00" shape="792.00,666.40 792.00,281.66"/>
        <lane id="6_1" index="1" speed="13.33" length="400.00" shape="795.20,666.40 795.20,281.66"/>
        <lane id="6_2" index="2" speed="13.33" length="400.00" shape="798.40,666.40 798.40,281.66"/>
    </edge>
    <edge id="7" from="A" to="out7" priority="-1" length="400.00">
        <lane id="7_0" index="0" speed="13.33" length="400.00" shape="408.00,684.00 408.00,1080.00"/>
        <lane id="7_1" index="1" speed="13.33" length="400.00" shape="404.80,684.00 404.80,1080.00"/>
        <lane id="7_2" index="2" speed="13.33" length="400.00" shape="401.60,684.00 401.60,1080.00"/>
    </edge>
    <edge id="8" from="B" to="out8" priority="-1" length="400.00">
        <lane id="8_0" index="0" speed="13.33" length="400.00" shape="804.00,672.00 1200.00,672.00"/>
        <lane id="8_1" index="1" speed="13.33" length="400.00" shape="804.00,675.20 1200.00,675.20"/>
        <lane id="8_2" index="2" speed="13.33" length="400.00" shape="804.00,678.40 1200.00,678.40"/>
    </edge>
    <edge id="9" from="C" to="out9" priority="-1" length="400.00">
        <lane id="9_0" index="0" speed="13.33" length="400.00" shape="798.33,270.36 1074.34,-5.66"/>
        <lane id="9_1" index="1" speed="13.33" length="400.00" shape="800.59,272.62 1076.61,-3.39"/>
        <lane id="9_2" index="2" speed="13.33" length="400.00" shape="802.85,274.89 1078.87,-1.13"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="42" state="GGGGrrrr"/>
        <phase duration="3"  state="yyyyrrrr"/>
        <phase duration="42" state="rrrrGGGG"/>
        <phase duration="3"  state="rrrryyyy"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="42" state="GGGGrrrr"/>
        <phase duration="3"  state="yyyyrrrr"/>
        <phase duration="42" state="rrrrGGGG"/>
        <phase duration="3"  state="rrrryyyy"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="0" offset="0">
        <phase duration="42" state="GGGrrr"/>
        <phase duration="3"  state="yyyrrr"/>
        <phase duration="42" state="rrrGGG"/>
        <phase duration="3"  state="rrryyy"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="400.00" y="680.00" incLanes="3_0 3_1 3_2 1_0 1_1 1_2" intLanes=":A_0_0 :A_0_1 :A_2_0 :A_2_1 :A_4_0 :A_4_1 :A_6_0 :A_6_1" shape="400.00,684.00 409.60,684.00 410.04,681.78 410.60,681.00 411.38,680.44 412.38,680.11 413.60,680.00 413.60,670.40 411.38,669.96 410.60,669.40 410.04,668.62 409.71,667.62 409.60,666.40 400.00,666.40 399.56,668.62 399.00,669.40 398.22,669.96 397.22,670.29 396.00,670.40 396.00,680.00 398.22,680.44 399.00,681.00 399.56,681.78 399.89,682.78">
        <request index="0" response="00000000" foes="00110000" cont="0"/>
        <request index="1" response="00000000" foes="00110000" cont="0"/>
        <request index="2" response="00000000" foes="11110000" cont="0"/>
        <request index="3" response="00000000" foes="11110000" cont="0"/>
        <request index="4" response="00001111" foes="00001111" cont="0"/>
        <request index="5" response="00001111" foes="00001111" cont="0"/>
        <request index="6" response="00001100" foes="00001100" cont="0"/>
        <request index="7" response="00001100" foes="00001100" cont="0"/>
    </junction>
    <junction id="B" type="traffic_light" x="800.00" y="680.00" incLanes="2_0 2_1 2_2 5_0 5_1 5_2" intLanes=":B_0_0 :B_0_1 :B_2_0 :B_2_1 :B_4_0 :B_4_1 :B_6_0 :B_6_1" shape="790.40,684.00 800.00,684.00 800.44,681.78 801.00,681.00 801.78,680.44 802.78,680.11 804.00,680.00 804.00,670.40 801.78,669.96 801.00,669.40 800.44,668.62 800.11,667.62 800.00,666.40 790.40,666.40 789.96,668.62 789.40,669.40 788.62,669.96 787.62,670.29 786.40,670.40 786.40,680.00 788.62,680.44 789.40,681.00 789.96,681.78 790.29,682.78">
        <request index="0" response="11110000" foes="11110000" cont="0"/>
        <request index="1" response="11110000" foes="11110000" cont="0"/>
        <request index="2" response="11000000" foes="11000000" cont="0"/>
        <request index="3" response="11000000" foes="11000000" cont="0"/>
        <request index="4" response="00000000" foes="00000011" cont="0"/>
        <request index="5" response="00000000" foes="00000011" cont="0"/>
        <request index="6" response="00000000" foes="00001111" cont="0"/>
        <request index="7" response="00000000" foes="00001111" cont="0"/>
    </junction>
    <junction id="C" type="traffic_light" x="800.00" y="280.00" incLanes="6_0 6_1 6_2 4_0 4_1 4_2" intLanes=":C_0_0 :C_0_1 :C_0_2 :C_3_0 :C_3_1 :C_3_2" shape="790.40,281.66 800.00,281.66 800.49,279.20 801.08,278.46 801.87,277.80 802.84,277.04 803.98,276.02 797.20,269.23 795.74,269.88 794.50,270.11 792.92,270.27 791.00,270.37 788.74,270.40 788.74,280.00 789.66,280.18 789.99,280.41 790.22,280.74 790.35,281.15">
        <request index="0" response="111000" foes="111000" cont="0"/>
        <request index="1" response="111000" foes="111000" cont="0"/>
        <request index="2" response="111000" foes="111000" cont="0"/>
        <request index="3" response="000000" foes="000111" cont="0"/>
        <request index="4" response="000000" foes="000111" cont="0"/>
        <request index="5" response="000000" foes="000111" cont="0"/>
    </junction>
    <junction id="D" type="priority" x="400.00" y="280.00" incLanes="10_0 10_1 10_2" intLanes=":D_0_0 :D_0_1 :D_2_0 :D_2_1" shape="400.00,281.66 409.60,281.66 409.78,280.74 410.01,280.41 410.34,280.18 410.75,280.05 411.26,280.00 411.26,270.40 409.00,270.37 407.08,270.27 405.50,270.11 404.26,269.88 403.37,269.59 402.80,269.23 396.02,276.02 398.23,278.41 399.00,279.42 399.56,280.29 399.89,281.04">
        <request index="0" response="0000" foes="0000" cont="0"/>
        <request index="1" response="0000" foes="0000" cont="0"/>
        <request index="2" response="0000" foes="0000" cont="0"/>
        <request index="3" response="0000" foes="0000" cont="0"/>
    </junction>
    <junction id="in1" type="dead_end" x="0.00" y="680.00" incLanes="" intLanes="" shape="0.00,680.00 0.00,670.40"/>
    <junction id="in10" type="dead_end" x="120.00" y="0.00" incLanes="" intLanes="" shape="120.00,0.00 126.79,-6.79"/>
    <junction id="in2" type="dead_end" x="800.00" y="1080.00" incLanes="" intLanes="" shape="800.00,1080.00 790.40,1080.00"/>
    <junction id="out7" type="dead_end" x="400.00" y="1080.00" incLanes="7_0 7_1 7_2" intLanes="" shape="409.60,1080.00 400.00,1080.00"/>
    <junction id="out8" type="dead_end" x="1200.00" y="680.00" incLanes="8_0 8_1 8_2" intLanes="" shape="1200.00,670.40 1200.00,680.00"/>
    <junction id="out9" type="dead_end" x="1080.00" y="0.00" incLanes="9_0 9_1 9_2" intLanes="" shape="1073.21,-6.79 1080.00,0.00"/>

    <connection from="1" to="5" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="o"/>
    <connection from="1" to="5" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="o"/>
    <connection from="1" to="7" fromLane="1" toLane="1" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="o"/>
    <connection from="1" to="7" fromLane="2" toLane="2" via=":A_6_1" tl="A" linkIndex="7" dir="l" state="o"/>
    <connection from="10" to="4" fromLane="0" toLane="0" via=":D_0_0" dir="r" state="M"/>
    <connection from="10" to="4" fromLane="1" toLane="1" via=":D_0_1" dir="r" state="M"/>
    <connection from="10" to="3" fromLane="1" toLane="1" via=":D_2_0" dir="l" state="M"/>
    <connection from="10" to="3" fromLane="2" toLane="2" via=":D_2_1" dir="l" state="M"/>
    <connection from="2" to="6" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="s" state="o"/>
    <connection from="2" to="6" fromLane="1" toLane="1" via=":B_0_1" tl="B" linkIndex="1" dir="s" state="o"/>
    <connection from="2" to="8" fromLane="1" toLane="1" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="2" to="8" fromLane="2" toLane="2" via=":B_2_1" tl="B" linkIndex="3" dir="l" state="o"/>
    <connection from="3" to="5" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="O"/>
    <connection from="3" to="5" fromLane="1" toLane="1" via=":A_0_1" tl="A" linkIndex="1" dir="r" state="O"/>
    <connection from="3" to="7" fromLane="1" toLane="1" via=":A_2_0" tl="A" linkIndex="2" dir="s" state="O"/>
    <connection from="3" to="7" fromLane="2" toLane="2" via=":A_2_1" tl="A" linkIndex="3" dir="s" state="O"/>
    <connection from="4" to="9" fromLane="0" toLane="0" via=":C_3_0" tl="C" linkIndex="3" dir="r" state="O"/>
    <connection from="4" to="9" fromLane="1" toLane="1" via=":C_3_1" tl="C" linkIndex="4" dir="r" state="O"/>
    <connection from="4" to="9" fromLane="2" toLane="2" via=":C_3_2" tl="C" linkIndex="5" dir="r" state="O"/>
    <connection from="5" to="6" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="r" state="O"/>
    <connection from="5" to="6" fromLane="1" toLane="1" via=":B_4_1" tl="B" linkIndex="5" dir="r" state="O"/>
    <connection from="5" to="8" fromLane="1" toLane="1" via=":B_6_0" tl="B" linkIndex="6" dir="s" state="O"/>
    <connection from="5" to="8" fromLane="2" toLane="2" via=":B_6_1" tl="B" linkIndex="7" dir="s" state="O"/>
    <connection from="6" to="9" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="0" dir="l" state="o"/>
    <connection from="6" to="9" fromLane="1" toLane="1" via=":C_0_1" tl="C" linkIndex="1" dir="l" state="o"/>
    <connection from="6" to="9" fromLane="2" toLane="2" via=":C_0_2" tl="C" linkIndex="2" dir="l" state="o"/>

    <connection from=":A_0" to="5" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_0" to="5" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":A_2" to="7" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_2" to="7" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":A_4" to="5" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="5" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="7" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_6" to="7" fromLane="1" toLane="2" dir="l" state="M"/>
    <connection from=":B_0" to="6" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_0" to="6" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_2" to="8" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_2" to="8" fromLane="1" toLane="2" dir="l" state="M"/>
    <connection from=":B_4" to="6" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="6" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":B_6" to="8" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_6" to="8" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":C_0" to="9" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_0" to="9" fromLane="1" toLane="1" dir="l" state="M"/>
    <connection from=":C_0" to="9" fromLane="2" toLane="2" dir="l" state="M"/>
    <connection from=":C_3" to="9" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_3" to="9" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":C_3" to="9" fromLane="2" toLane="2" dir="r" state="M"/>
    <connection from=":D_0" to="4" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_0" to="4" fromLane="1" toLane="1" dir="r" state="M"/>
    <connection from=":D_2" to="3" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_2" to="3" fromLane="1" toLane="2" dir="l" state="M"/>

</net>
