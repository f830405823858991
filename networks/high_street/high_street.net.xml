<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" walkingareas="true" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="300.00,180.00" convBoundary="0.00,0.00,850.00,360.00" origBoundary="-300.00,-180.00,550.00,180.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="298.40,193.60 298.05,189.75 297.00,187.00 296.80,186.81"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" disallow="pedestrian" speed="11.11" length="27.20" shape="298.40,193.60 298.40,166.40"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" disallow="pedestrian" speed="9.94" length="8.55" shape="298.40,193.60 298.95,185.55 299.08,185.09"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="296.80,186.81 295.25,185.35 292.80,184.80"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" disallow="pedestrian" speed="9.94" length="13.93" shape="299.08,185.09 300.60,179.80 303.35,176.35 307.20,175.20"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="307.20,188.00 304.75,188.35 303.00,189.40 302.88,189.60"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" disallow="pedestrian" speed="13.89" length="14.86" shape="307.20,188.00 302.88,187.50 300.00,186.40 297.12,185.30 292.80,184.80"/>
        <lane id=":A_4_1" index="1" disallow="pedestrian" speed="13.89" length="14.86" shape="307.20,184.80 302.88,184.30 300.00,183.20 297.12,182.10 292.80,181.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" disallow="pedestrian" speed="9.32" length="7.76" shape="307.20,181.60 303.35,180.65 300.72,177.92"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="302.88,189.60 301.95,191.15 301.60,193.60"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" disallow="pedestrian" speed="9.32" length="11.87" shape="300.72,177.92 300.60,177.80 298.95,173.05 298.40,166.40"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="301.60,166.40 301.95,168.85 303.00,170.60 303.20,170.72"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" disallow="pedestrian" speed="11.11" length="27.20" shape="301.60,166.40 301.60,193.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" disallow="pedestrian" speed="9.32" length="7.05" shape="301.60,166.40 301.05,173.05 300.92,173.41"/>
    </edge>
    <edge id=":A_18" function="internal">
        <lane id=":A_18_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="303.20,170.72 304.75,171.65 307.20,172.00"/>
    </edge>
    <edge id=":A_19" function="internal">
        <lane id=":A_19_0" index="0" disallow="pedestrian" speed="9.32" length="12.57" shape="300.92,173.41 299.40,177.80 296.65,180.65 292.80,181.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="292.80,172.00 295.25,171.65 297.00,170.60 297.12,170.40"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" disallow="pedestrian" speed="13.89" length="14.40" shape="292.80,172.00 307.20,172.00"/>
        <lane id=":A_11_1" index="1" disallow="pedestrian" speed="13.89" length="14.40" shape="292.80,175.20 307.20,175.20"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" disallow="pedestrian" speed="9.32" length="3.97" shape="292.80,178.40 296.65,179.35"/>
    </edge>
    <edge id=":A_20" function="internal">
        <lane id=":A_20_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="297.12,170.40 298.05,168.85 298.40,166.40"/>
    </edge>
    <edge id=":A_21" function="internal">
        <lane id=":A_21_0" index="0" disallow="pedestrian" speed="9.32" length="15.66" shape="296.65,179.35 299.40,182.20 301.05,186.95 301.60,193.60"/>
    </edge>
    <edge id=":A_c0" function="crossing" crossingEdges="A_northA northA_A">
        <lane id=":A_c0_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="303.20,191.60 296.80,191.60" outlineShape="303.20,193.60 296.80,193.60 296.69,191.40 296.36,189.60 307.20,189.60 305.98,189.71 304.98,190.04 304.20,190.60 303.64,191.38 303.31,192.38"/>
    </edge>
    <edge id=":A_c1" function="crossing" crossingEdges="B_A.bay">
        <lane id=":A_c1_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="305.20,180.00 305.20,189.60" outlineShape="307.20,179.90 307.20,189.70 303.20,193.60 305.20,193.60 307.20,191.60 307.20,189.60 303.20,193.60 303.20,180.00 307.20,180.00 303.20,180.00"/>
    </edge>
    <edge id=":A_c2" function="crossing" crossingEdges="A_B">
        <lane id=":A_c2_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="305.20,170.40 305.20,176.80" outlineShape="307.20,170.30 307.20,176.90 303.20,176.80 307.20,176.80 303.20,176.80 303.20,166.40 303.31,167.62 303.64,168.62 304.20,169.40 304.98,169.96 305.98,170.29"/>
    </edge>
    <edge id=":A_c3" function="crossing" crossingEdges="A_southA southA_A">
        <lane id=":A_c3_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="296.80,168.40 303.20,168.40" outlineShape="296.80,166.40 303.20,166.40 307.20,170.40 307.20,168.40 305.20,166.40 303.20,166.40 307.20,170.40 292.80,170.40 294.02,170.29 295.02,169.96 295.80,169.40 296.36,168.62 296.69,167.62"/>
    </edge>
    <edge id=":A_c4" function="crossing" crossingEdges="A_west west_A.bay">
        <lane id=":A_c4_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="294.80,186.40 294.80,170.40" outlineShape="292.80,186.50 292.80,170.30 294.02,170.29 295.02,169.96 295.80,169.40 296.36,168.62 296.47,168.29 296.80,170.40 296.80,186.40 296.00,188.72 295.80,188.20 295.02,187.20 294.02,186.60"/>
    </edge>
    <edge id=":A_w0" function="walkingarea">
        <lane id=":A_w0_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="292.80,186.40 292.80,188.40 294.80,193.60 296.80,193.60 296.69,191.40 296.36,189.60 295.80,188.20 295.02,187.20 294.02,186.60"/>
    </edge>
    <edge id=":A_w1" function="walkingarea">
        <lane id=":A_w1_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="303.20,193.60 305.20,193.60 307.20,191.60 307.20,189.60 305.98,189.71 304.98,190.04 304.20,190.60 303.64,191.38 303.31,192.38"/>
    </edge>
    <edge id=":A_w2" function="walkingarea">
        <lane id=":A_w2_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="307.20,170.40 307.20,168.40 305.20,166.40 303.20,166.40 303.31,167.62 303.64,168.62 304.20,169.40 304.98,169.96 305.98,170.29"/>
    </edge>
    <edge id=":A_w3" function="walkingarea">
        <lane id=":A_w3_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="296.80,166.40 294.80,166.40 292.80,168.40 292.80,170.40 294.02,170.29 295.02,169.96 295.80,169.40 296.36,168.62 296.69,167.62"/>
    </edge>
    <edge id=":A_w4" function="walkingarea">
        <lane id=":A_w4_0" index="0" allow="pedestrian" speed="2.78" length="3.20" width="4.00" shape="303.20,176.80 307.20,176.80 307.20,180.00 303.20,180.00"/>
    </edge>
    <edge id=":A_B.split_0" function="internal">
        <lane id=":A_B.split_0_0" index="0" disallow="pedestrian" speed="13.89" length="8.27" shape="476.00,172.00 484.00,172.00"/>
        <lane id=":A_B.split_0_1" index="1" disallow="pedestrian" speed="13.89" length="8.27" shape="476.00,175.20 484.00,175.20"/>
        <lane id=":A_B.split_0_2" index="2" disallow="pedestrian" speed="13.89" length="8.27" shape="476.00,175.20 478.46,175.70 480.00,176.80 481.54,177.90 484.00,178.40"/>
    </edge>
    <edge id=":A_B.split_w0" function="walkingarea">
        <lane id=":A_B.split_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.00" width="2.00" shape="484.00,170.40 484.00,168.40 476.00,168.40 476.00,170.40"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="548.40,193.60 548.05,191.15 547.00,189.40 546.80,189.28"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" disallow="pedestrian" speed="11.11" length="27.20" shape="548.40,193.60 548.40,166.40"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" disallow="pedestrian" speed="9.32" length="7.05" shape="548.40,193.60 548.95,186.95 549.08,186.59"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="546.80,189.28 545.25,188.35 542.80,188.00"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" disallow="pedestrian" speed="9.32" length="12.57" shape="549.08,186.59 550.60,182.20 553.35,179.35 557.20,178.40"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="557.20,188.00 554.75,188.35 553.00,189.40 552.88,189.60"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" disallow="pedestrian" speed="13.89" length="14.40" shape="557.20,188.00 542.80,188.00"/>
        <lane id=":B_4_1" index="1" disallow="pedestrian" speed="13.89" length="14.40" shape="557.20,184.80 542.80,184.80"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" disallow="pedestrian" speed="9.32" length="3.97" shape="557.20,181.60 553.35,180.65"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="552.88,189.60 551.95,191.15 551.60,193.60"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" disallow="pedestrian" speed="9.32" length="15.66" shape="553.35,180.65 550.60,177.80 548.95,173.05 548.40,166.40"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="551.60,166.40 551.95,170.25 553.00,173.00 553.20,173.19"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" disallow="pedestrian" speed="11.11" length="27.20" shape="551.60,166.40 551.60,193.60"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" disallow="pedestrian" speed="9.94" length="8.55" shape="551.60,166.40 551.05,174.45 550.92,174.91"/>
    </edge>
    <edge id=":B_18" function="internal">
        <lane id=":B_18_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="553.20,173.19 554.75,174.65 557.20,175.20"/>
    </edge>
    <edge id=":B_19" function="internal">
        <lane id=":B_19_0" index="0" disallow="pedestrian" speed="9.94" length="13.93" shape="550.92,174.91 549.40,180.20 546.65,183.65 542.80,184.80"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" disallow="pedestrian" speed="6.51" length="4.75" shape="542.80,172.00 545.25,171.65 547.00,170.60 547.12,170.40"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" disallow="pedestrian" speed="13.89" length="14.86" shape="542.80,172.00 547.12,172.50 550.00,173.60 552.88,174.70 557.20,175.20"/>
        <lane id=":B_11_1" index="1" disallow="pedestrian" speed="13.89" length="14.86" shape="542.80,175.20 547.12,175.70 550.00,176.80 552.88,177.90 557.20,178.40"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" disallow="pedestrian" speed="9.32" length="7.76" shape="542.80,178.40 546.65,179.35 549.28,182.08"/>
    </edge>
    <edge id=":B_20" function="internal">
        <lane id=":B_20_0" index="0" disallow="pedestrian" speed="6.51" length="4.28" shape="547.12,170.40 548.05,168.85 548.40,166.40"/>
    </edge>
    <edge id=":B_21" function="internal">
        <lane id=":B_21_0" index="0" disallow="pedestrian" speed="9.32" length="11.87" shape="549.28,182.08 549.40,182.20 551.05,186.95 551.60,193.60"/>
    </edge>
    <edge id=":B_c0" function="crossing" crossingEdges="B_northB northB_B">
        <lane id=":B_c0_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="553.20,191.60 546.80,191.60" outlineShape="553.20,193.60 546.80,193.60 542.80,189.60 542.80,191.60 544.80,193.60 546.80,193.60 542.80,189.60 557.20,189.60 555.98,189.71 554.98,190.04 554.20,190.60 553.64,191.38 553.31,192.38"/>
    </edge>
    <edge id=":B_c1" function="crossing" crossingEdges="B_east east_B.bay">
        <lane id=":B_c1_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="555.20,173.60 555.20,189.60" outlineShape="557.20,173.50 557.20,189.70 555.98,189.71 554.98,190.04 554.20,190.60 553.64,191.38 553.53,191.71 553.20,189.60 553.20,173.60 554.00,171.28 554.20,171.80 554.98,172.80 555.98,173.40"/>
    </edge>
    <edge id=":B_c2" function="crossing" crossingEdges="B_southB southB_B">
        <lane id=":B_c2_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="546.80,168.40 553.20,168.40" outlineShape="546.80,166.40 553.20,166.40 553.31,168.60 553.64,170.40 542.80,170.40 544.02,170.29 545.02,169.96 545.80,169.40 546.36,168.62 546.69,167.62"/>
    </edge>
    <edge id=":B_c3" function="crossing" crossingEdges="A_B.bay">
        <lane id=":B_c3_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="544.80,180.00 544.80,170.40" outlineShape="542.80,180.10 542.80,170.30 546.80,166.40 544.80,166.40 542.80,168.40 542.80,170.40 546.80,166.40 546.80,180.00 542.80,180.00 546.80,180.00"/>
    </edge>
    <edge id=":B_c4" function="crossing" crossingEdges="B_A">
        <lane id=":B_c4_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="544.80,189.60 544.80,183.20" outlineShape="542.80,189.70 542.80,183.10 546.80,183.20 542.80,183.20 546.80,183.20 546.80,193.60 546.69,192.38 546.36,191.38 545.80,190.60 545.02,190.04 544.02,189.71"/>
    </edge>
    <edge id=":B_w0" function="walkingarea">
        <lane id=":B_w0_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="542.80,189.60 542.80,191.60 544.80,193.60 546.80,193.60 546.69,192.38 546.36,191.38 545.80,190.60 545.02,190.04 544.02,189.71"/>
    </edge>
    <edge id=":B_w1" function="walkingarea">
        <lane id=":B_w1_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="553.20,193.60 555.20,193.60 557.20,191.60 557.20,189.60 555.98,189.71 554.98,190.04 554.20,190.60 553.64,191.38 553.31,192.38"/>
    </edge>
    <edge id=":B_w2" function="walkingarea">
        <lane id=":B_w2_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="557.20,173.60 557.20,171.60 555.20,166.40 553.20,166.40 553.31,168.60 553.64,170.40 554.20,171.80 554.98,172.80 555.98,173.40"/>
    </edge>
    <edge id=":B_w3" function="walkingarea">
        <lane id=":B_w3_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="546.80,166.40 544.80,166.40 542.80,168.40 542.80,170.40 544.02,170.29 545.02,169.96 545.80,169.40 546.36,168.62 546.69,167.62"/>
    </edge>
    <edge id=":B_w4" function="walkingarea">
        <lane id=":B_w4_0" index="0" allow="pedestrian" speed="2.78" length="3.20" width="4.00" shape="546.80,183.20 542.80,183.20 542.80,180.00 546.80,180.00"/>
    </edge>
    <edge id=":B_A.split_0" function="internal">
        <lane id=":B_A.split_0_0" index="0" disallow="pedestrian" speed="13.89" length="8.27" shape="374.00,188.00 366.00,188.00"/>
        <lane id=":B_A.split_0_1" index="1" disallow="pedestrian" speed="13.89" length="8.27" shape="374.00,184.80 366.00,184.80"/>
        <lane id=":B_A.split_0_2" index="2" disallow="pedestrian" speed="13.89" length="8.27" shape="374.00,184.80 371.54,184.30 370.00,183.20 368.46,182.10 366.00,181.60"/>
    </edge>
    <edge id=":B_A.split_w0" function="walkingarea">
        <lane id=":B_A.split_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.00" width="2.00" shape="366.00,189.60 366.00,191.60 374.00,191.60 374.00,189.60"/>
    </edge>
    <edge id=":east_w0" function="walkingarea">
        <lane id=":east_w0_0" index="0" allow="pedestrian" speed="2.78" length="18.00" width="2.00" shape="850.00,189.60 850.00,191.60 850.00,171.60 850.00,173.60"/>
    </edge>
    <edge id=":east_B.split_0" function="internal">
        <lane id=":east_B.split_0_0" index="0" disallow="pedestrian" speed="13.89" length="8.27" shape="624.00,188.00 616.00,188.00"/>
        <lane id=":east_B.split_0_1" index="1" disallow="pedestrian" speed="13.89" length="8.27" shape="624.00,184.80 616.00,184.80"/>
        <lane id=":east_B.split_0_2" index="2" disallow="pedestrian" speed="13.89" length="8.27" shape="624.00,184.80 621.54,184.30 620.00,183.20 618.46,182.10 616.00,181.60"/>
    </edge>
    <edge id=":east_B.split_w0" function="walkingarea">
        <lane id=":east_B.split_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.00" width="2.00" shape="616.00,189.60 616.00,191.60 624.00,191.60 624.00,189.60"/>
    </edge>
    <edge id=":northA_w0" function="walkingarea">
        <lane id=":northA_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="296.80,360.00 294.80,360.00 305.20,360.00 303.20,360.00"/>
    </edge>
    <edge id=":northB_w0" function="walkingarea">
        <lane id=":northB_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="546.80,360.00 544.80,360.00 555.20,360.00 553.20,360.00"/>
    </edge>
    <edge id=":southA_w0" function="walkingarea">
        <lane id=":southA_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="303.20,0.00 305.20,0.00 294.80,0.00 296.80,0.00"/>
    </edge>
    <edge id=":southB_w0" function="walkingarea">
        <lane id=":southB_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="553.20,0.00 555.20,0.00 544.80,0.00 546.80,0.00"/>
    </edge>
    <edge id=":west_w0" function="walkingarea">
        <lane id=":west_w0_0" index="0" allow="pedestrian" speed="2.78" length="18.00" width="2.00" shape="0.00,170.40 0.00,168.40 0.00,188.40 0.00,186.40"/>
    </edge>
    <edge id=":west_A.split_0" function="internal">
        <lane id=":west_A.split_0_0" index="0" disallow="pedestrian" speed="13.89" length="8.27" shape="226.00,172.00 234.00,172.00"/>
        <lane id=":west_A.split_0_1" index="1" disallow="pedestrian" speed="13.89" length="8.27" shape="226.00,175.20 234.00,175.20"/>
        <lane id=":west_A.split_0_2" index="2" disallow="pedestrian" speed="13.89" length="8.27" shape="226.00,175.20 228.46,175.70 230.00,176.80 231.54,177.90 234.00,178.40"/>
    </edge>
    <edge id=":west_A.split_w0" function="walkingarea">
        <lane id=":west_A.split_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.00" width="2.00" shape="234.00,170.40 234.00,168.40 226.00,168.40 226.00,170.40"/>
    </edge>

    <edge id="A_B" from="A" to="A_B.split" name="Ring Road" priority="2" shape="300.00,176.80 480.00,176.80">
        <lane id="A_B_0" index="0" allow="pedestrian" speed="13.89" length="168.80" width="2.00" shape="307.20,169.40 476.00,169.40"/>
        <lane id="A_B_1" index="1" disallow="pedestrian" speed="13.89" length="168.80" shape="307.20,172.00 476.00,172.00"/>
        <lane id="A_B_2" index="2" disallow="pedestrian" speed="13.89" length="168.80" shape="307.20,175.20 476.00,175.20"/>
    </edge>
    <edge id="A_B.bay" from="A_B.split" to="B" name="Ring Road" priority="2">
        <lane id="A_B.bay_0" index="0" allow="pedestrian" speed="13.89" length="58.80" width="2.00" shape="484.00,169.40 542.80,169.40"/>
        <lane id="A_B.bay_1" index="1" disallow="pedestrian" speed="13.89" length="58.80" shape="484.00,172.00 542.80,172.00"/>
        <lane id="A_B.bay_2" index="2" disallow="pedestrian" speed="13.89" length="58.80" shape="484.00,175.20 542.80,175.20"/>
        <lane id="A_B.bay_3" index="3" disallow="pedestrian" speed="13.89" length="58.80" shape="484.00,178.40 542.80,178.40"/>
    </edge>
    <edge id="A_northA" from="A" to="northA" name="High Street" priority="1">
        <lane id="A_northA_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="304.20,193.60 304.20,360.00"/>
        <lane id="A_northA_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="301.60,193.60 301.60,360.00"/>
    </edge>
    <edge id="A_southA" from="A" to="southA" name="High Street" priority="1">
        <lane id="A_southA_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="295.80,166.40 295.80,0.00"/>
        <lane id="A_southA_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="298.40,166.40 298.40,0.00"/>
    </edge>
    <edge id="A_west" from="A" to="west" name="Ring Road" priority="2">
        <lane id="A_west_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="292.80,187.40 0.00,187.40"/>
        <lane id="A_west_1" index="1" disallow="pedestrian" speed="13.89" length="292.80" shape="292.80,184.80 0.00,184.80"/>
        <lane id="A_west_2" index="2" disallow="pedestrian" speed="13.89" length="292.80" shape="292.80,181.60 0.00,181.60"/>
    </edge>
    <edge id="B_A" from="B" to="B_A.split" name="Ring Road" priority="2" shape="550.00,183.20 370.00,183.20">
        <lane id="B_A_0" index="0" allow="pedestrian" speed="13.89" length="168.80" width="2.00" shape="542.80,190.60 374.00,190.60"/>
        <lane id="B_A_1" index="1" disallow="pedestrian" speed="13.89" length="168.80" shape="542.80,188.00 374.00,188.00"/>
        <lane id="B_A_2" index="2" disallow="pedestrian" speed="13.89" length="168.80" shape="542.80,184.80 374.00,184.80"/>
    </edge>
    <edge id="B_A.bay" from="B_A.split" to="A" name="Ring Road" priority="2">
        <lane id="B_A.bay_0" index="0" allow="pedestrian" speed="13.89" length="58.80" width="2.00" shape="366.00,190.60 307.20,190.60"/>
        <lane id="B_A.bay_1" index="1" disallow="pedestrian" speed="13.89" length="58.80" shape="366.00,188.00 307.20,188.00"/>
        <lane id="B_A.bay_2" index="2" disallow="pedestrian" speed="13.89" length="58.80" shape="366.00,184.80 307.20,184.80"/>
        <lane id="B_A.bay_3" index="3" disallow="pedestrian" speed="13.89" length="58.80" shape="366.00,181.60 307.20,181.60"/>
    </edge>
    <edge id="B_east" from="B" to="east" name="Ring Road" priority="2">
        <lane id="B_east_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="557.20,172.60 850.00,172.60"/>
        <lane id="B_east_1" index="1" disallow="pedestrian" speed="13.89" length="292.80" shape="557.20,175.20 850.00,175.20"/>
        <lane id="B_east_2" index="2" disallow="pedestrian" speed="13.89" length="292.80" shape="557.20,178.40 850.00,178.40"/>
    </edge>
    <edge id="B_northB" from="B" to="northB" name="Church Lane" priority="1">
        <lane id="B_northB_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="554.20,193.60 554.20,360.00"/>
        <lane id="B_northB_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="551.60,193.60 551.60,360.00"/>
    </edge>
    <edge id="B_southB" from="B" to="southB" name="Church Lane" priority="1">
        <lane id="B_southB_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="545.80,166.40 545.80,0.00"/>
        <lane id="B_southB_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="548.40,166.40 548.40,0.00"/>
    </edge>
    <edge id="east_B" from="east" to="east_B.split" name="Ring Road" priority="2" shape="850.00,183.20 620.00,183.20">
        <lane id="east_B_0" index="0" allow="pedestrian" speed="13.89" length="226.00" width="2.00" shape="850.00,190.60 624.00,190.60"/>
        <lane id="east_B_1" index="1" disallow="pedestrian" speed="13.89" length="226.00" shape="850.00,188.00 624.00,188.00"/>
        <lane id="east_B_2" index="2" disallow="pedestrian" speed="13.89" length="226.00" shape="850.00,184.80 624.00,184.80"/>
    </edge>
    <edge id="east_B.bay" from="east_B.split" to="B" name="Ring Road" priority="2">
        <lane id="east_B.bay_0" index="0" allow="pedestrian" speed="13.89" length="58.80" width="2.00" shape="616.00,190.60 557.20,190.60"/>
        <lane id="east_B.bay_1" index="1" disallow="pedestrian" speed="13.89" length="58.80" shape="616.00,188.00 557.20,188.00"/>
        <lane id="east_B.bay_2" index="2" disallow="pedestrian" speed="13.89" length="58.80" shape="616.00,184.80 557.20,184.80"/>
        <lane id="east_B.bay_3" index="3" disallow="pedestrian" speed="13.89" length="58.80" shape="616.00,181.60 557.20,181.60"/>
    </edge>
    <edge id="northA_A" from="northA" to="A" name="High Street" priority="1">
        <lane id="northA_A_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="295.80,360.00 295.80,193.60"/>
        <lane id="northA_A_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="298.40,360.00 298.40,193.60"/>
    </edge>
    <edge id="northB_B" from="northB" to="B" name="Church Lane" priority="1">
        <lane id="northB_B_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="545.80,360.00 545.80,193.60"/>
        <lane id="northB_B_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="548.40,360.00 548.40,193.60"/>
    </edge>
    <edge id="southA_A" from="southA" to="A" name="High Street" priority="1">
        <lane id="southA_A_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="304.20,0.00 304.20,166.40"/>
        <lane id="southA_A_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="301.60,0.00 301.60,166.40"/>
    </edge>
    <edge id="southB_B" from="southB" to="B" name="Church Lane" priority="1">
        <lane id="southB_B_0" index="0" allow="pedestrian" speed="11.11" length="166.40" width="2.00" shape="554.20,0.00 554.20,166.40"/>
        <lane id="southB_B_1" index="1" disallow="pedestrian" speed="11.11" length="166.40" shape="551.60,0.00 551.60,166.40"/>
    </edge>
    <edge id="west_A" from="west" to="west_A.split" name="Ring Road" priority="2" shape="0.00,176.80 230.00,176.80">
        <lane id="west_A_0" index="0" allow="pedestrian" speed="13.89" length="226.00" width="2.00" shape="0.00,169.40 226.00,169.40"/>
        <lane id="west_A_1" index="1" disallow="pedestrian" speed="13.89" length="226.00" shape="0.00,172.00 226.00,172.00"/>
        <lane id="west_A_2" index="2" disallow="pedestrian" speed="13.89" length="226.00" shape="0.00,175.20 226.00,175.20"/>
    </edge>
    <edge id="west_A.bay" from="west_A.split" to="A" name="Ring Road" priority="2">
        <lane id="west_A.bay_0" index="0" allow="pedestrian" speed="13.89" length="58.80" width="2.00" shape="234.00,169.40 292.80,169.40"/>
        <lane id="west_A.bay_1" index="1" disallow="pedestrian" speed="13.89" length="58.80" shape="234.00,172.00 292.80,172.00"/>
        <lane id="west_A.bay_2" index="2" disallow="pedestrian" speed="13.89" length="58.80" shape="234.00,175.20 292.80,175.20"/>
        <lane id="west_A.bay_3" index="3" disallow="pedestrian" speed="13.89" length="58.80" shape="234.00,178.40 292.80,178.40"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="45" state="rrrgGGgrrrgGGgGrrGr"/>
        <phase duration="5"  state="rrrgGGgrrrgGGgrrrrr"/>
        <phase duration="3"  state="rrryyygrrryyygrrrrr"/>
        <phase duration="9"  state="rrrrrrGrrrrrrGrrrrr"/>
        <phase duration="3"  state="rrrrrryrrrrrryrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrrrr"/>
        <phase duration="45" state="gGgrrrrgGgrrrrrGGrG"/>
        <phase duration="5"  state="gGgrrrrgGgrrrrrrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrrrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="45" state="rrrgGGgrrrgGGgGrGrr"/>
        <phase duration="5"  state="rrrgGGgrrrgGGgrrrrr"/>
        <phase duration="3"  state="rrryyygrrryyygrrrrr"/>
        <phase duration="9"  state="rrrrrrGrrrrrrGrrrrr"/>
        <phase duration="3"  state="rrrrrryrrrrrryrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrrrr"/>
        <phase duration="45" state="gGgrrrrgGgrrrrrGrGG"/>
        <phase duration="5"  state="gGgrrrrgGgrrrrrrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrrrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="300.00" y="180.00" incLanes="northA_A_0 northA_A_1 B_A.bay_0 B_A.bay_1 B_A.bay_2 B_A.bay_3 southA_A_0 southA_A_1 west_A.bay_0 west_A.bay_1 west_A.bay_2 west_A.bay_3 :A_w1_0 :A_w4_0 :A_w2_0 :A_w3_0 :A_w0_0" intLanes=":A_14_0 :A_1_0 :A_15_0 :A_16_0 :A_4_0 :A_4_1 :A_17_0 :A_18_0 :A_8_0 :A_19_0 :A_20_0 :A_11_0 :A_11_1 :A_21_0 :A_c0_0 :A_c1_0 :A_c2_0 :A_c3_0 :A_c4_0" shape="294.80,193.60 305.20,193.60 305.42,192.49 305.70,192.10 306.09,191.82 306.59,191.66 307.20,191.60 307.20,168.40 306.09,168.18 305.70,167.90 305.42,167.51 305.26,167.01 305.20,166.40 294.80,166.40 294.58,167.51 294.30,167.90 293.91,168.18 293.41,168.34 292.80,168.40 292.80,188.40 293.91,188.98 294.30,189.70 294.58,190.71 294.74,192.01">
        <request index="0"  response="1000100000000110000" foes="1000100000000110000" cont="1"/>
        <request index="1"  response="0100111110001110000" foes="0100111111001110000" cont="0"/>
        <request index="2"  response="0010111101101110000" foes="0010111101101110000" cont="1"/>
        <request index="3"  response="0001100000000000000" foes="0001110000100000000" cont="1"/>
        <request index="4"  response="1001000000000000101" foes="1001010001100000111" cont="0"/>
        <request index="5"  response="1001000001000000100" foes="1001010001100000111" cont="0"/>
        <request index="6"  response="0101001111000000100" foes="0101001111100000110" cont="1"/>
        <request index="7"  response="0110001100000000000" foes="0110001100000000000" cont="1"/>
        <request index="8"  response="0100111100001111000" foes="0100111100001111100" cont="0"/>
        <request index="9"  response="1100011100001110010" foes="1100011100001110110" cont="1"/>
        <request index="10" response="1100000000000000000" foes="1100000000001000010" cont="1"/>
        <request index="11" response="1010000001010000000" foes="1010000001111000110" cont="0"/>
        <request index="12" response="1010000001000000100" foes="1010000001111000110" cont="0"/>
        <request index="13" response="1000100001000111100" foes="1000100001100111110" cont="1"/>
        <request index="14" response="0000000000000000000" foes="0000010000100001111" cont="0"/>
        <request index="15" response="0000000000000000000" foes="0000000000001111000" cont="0"/>
        <request index="16" response="0000000000000000000" foes="0000001100010000100" cont="0"/>
        <request index="17" response="0000000000000000000" foes="0000000011111000010" cont="0"/>
        <request index="18" response="0000000000000000000" foes="0000011111000110001" cont="0"/>
    </junction>
    <junction id="A_B.split" type="priority" x="480.00" y="180.00" incLanes="A_B_0 A_B_1 A_B_2" intLanes=":A_B.split_0_0 :A_B.split_0_1 :A_B.split_0_2" shape="484.00,180.00 484.00,168.40 476.00,168.40 476.00,176.80 479.03,177.63 480.97,179.17 482.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B" type="traffic_light" x="550.00" y="180.00" incLanes="northB_B_0 northB_B_1 east_B.bay_0 east_B.bay_1 east_B.bay_2 east_B.bay_3 southB_B_0 southB_B_1 A_B.bay_0 A_B.bay_1 A_B.bay_2 A_B.bay_3 :B_w1_0 :B_w2_0 :B_w3_0 :B_w4_0 :B_w0_0" intLanes=":B_14_0 :B_1_0 :B_15_0 :B_16_0 :B_4_0 :B_4_1 :B_17_0 :B_18_0 :B_8_0 :B_19_0 :B_20_0 :B_11_0 :B_11_1 :B_21_0 :B_c0_0 :B_c1_0 :B_c2_0 :B_c3_0 :B_c4_0" shape="544.80,193.60 555.20,193.60 555.42,192.49 555.70,192.10 556.09,191.82 556.59,191.66 557.20,191.60 557.20,171.60 556.09,171.02 555.70,170.30 555.42,169.29 555.26,167.99 555.20,166.40 544.80,166.40 544.58,167.51 544.30,167.90 543.91,168.18 543.41,168.34 542.80,168.40 542.80,191.60 543.91,191.82 544.30,192.10 544.58,192.49 544.74,192.99">
        <request index="0"  response="1000100000000110000" foes="1000100000000110000" cont="1"/>
        <request index="1"  response="0010111110001110000" foes="0010111111001110000" cont="0"/>
        <request index="2"  response="0001111101101110000" foes="0001111101101110000" cont="1"/>
        <request index="3"  response="0001100000000000000" foes="0001110000100000000" cont="1"/>
        <request index="4"  response="1001000000000000101" foes="1001010001100000111" cont="0"/>
        <request index="5"  response="1001000001000000100" foes="1001010001100000111" cont="0"/>
        <request index="6"  response="0011001111000000100" foes="0011001111100000110" cont="1"/>
        <request index="7"  response="0011001100000000000" foes="0011001100000000000" cont="1"/>
        <request index="8"  response="0010111100001111000" foes="0010111100001111100" cont="0"/>
        <request index="9"  response="1010011100001110010" foes="1010011100001110110" cont="1"/>
        <request index="10" response="0110000000000000000" foes="0110000000001000010" cont="1"/>
        <request index="11" response="0101000001010000000" foes="0101000001111000110" cont="0"/>
        <request index="12" response="0101000001000000100" foes="0101000001111000110" cont="0"/>
        <request index="13" response="0100100001000111100" foes="0100100001100111110" cont="1"/>
        <request index="14" response="0000000000000000000" foes="0000010000100001111" cont="0"/>
        <request index="15" response="0000000000000000000" foes="0000001100011111100" cont="0"/>
        <request index="16" response="0000000000000000000" foes="0000000011111000010" cont="0"/>
        <request index="17" response="0000000000000000000" foes="0000011110000000000" cont="0"/>
        <request index="18" response="0000000000000000000" foes="0000000001000110001" cont="0"/>
    </junction>
    <junction id="B_A.split" type="priority" x="370.00" y="180.00" incLanes="B_A_0 B_A_1 B_A_2" intLanes=":B_A.split_0_0 :B_A.split_0_1 :B_A.split_0_2" shape="374.00,191.60 374.00,183.20 370.97,182.37 369.03,180.83 367.79,180.24 366.00,180.00 366.00,191.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="850.00" y="180.00" incLanes="B_east_0 B_east_1 B_east_2" intLanes="" shape="850.00,183.20 850.00,171.60 850.00,180.00"/>
    <junction id="east_B.split" type="priority" x="620.00" y="180.00" incLanes="east_B_0 east_B_1 east_B_2" intLanes=":east_B.split_0_0 :east_B.split_0_1 :east_B.split_0_2" shape="624.00,191.60 624.00,183.20 620.97,182.37 619.03,180.83 617.79,180.24 616.00,180.00 616.00,191.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="northA" type="dead_end" x="300.00" y="360.00" incLanes="A_northA_0 A_northA_1" intLanes="" shape="300.00,360.00 305.20,360.00 300.00,360.00"/>
    <junction id="northB" type="dead_end" x="550.00" y="360.00" incLanes="B_northB_0 B_northB_1" intLanes="" shape="550.00,360.00 555.20,360.00 550.00,360.00"/>
    <junction id="southA" type="dead_end" x="300.00" y="0.00" incLanes="A_southA_0 A_southA_1" intLanes="" shape="300.00,0.00 294.80,0.00 300.00,0.00"/>
    <junction id="southB" type="dead_end" x="550.00" y="0.00" incLanes="B_southB_0 B_southB_1" intLanes="" shape="550.00,0.00 544.80,0.00 550.00,0.00"/>
    <junction id="west" type="dead_end" x="0.00" y="180.00" incLanes="A_west_0 A_west_1 A_west_2" intLanes="" shape="0.00,176.80 0.00,188.40 0.00,180.00"/>
    <junction id="west_A.split" type="priority" x="230.00" y="180.00" incLanes="west_A_0 west_A_1 west_A_2" intLanes=":west_A.split_0_0 :west_A.split_0_1 :west_A.split_0_2" shape="234.00,180.00 234.00,168.40 226.00,168.40 226.00,176.80 229.03,177.63 230.97,179.17 232.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":A_14_0" type="internal" x="296.80" y="186.81" incLanes=":A_0_0" intLanes=":A_4_0 :A_4_1 :A_9_0 :A_c0_0 :A_c4_0"/>
    <junction id=":A_15_0" type="internal" x="299.08" y="185.09" incLanes=":A_2_0 southA_A_1" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0 :A_c0_0 :A_c2_0"/>
    <junction id=":A_16_0" type="internal" x="302.88" y="189.60" incLanes=":A_3_0" intLanes=":A_8_0 :A_13_0 :A_c0_0 :A_c1_0"/>
    <junction id=":A_17_0" type="internal" x="300.72" y="177.92" incLanes=":A_6_0 west_A.bay_1 west_A.bay_2" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1 :A_c1_0 :A_c3_0"/>
    <junction id=":A_18_0" type="internal" x="303.20" y="170.72" incLanes=":A_7_0" intLanes=":A_2_0 :A_11_0 :A_11_1 :A_c2_0 :A_c3_0"/>
    <junction id=":A_19_0" type="internal" x="300.92" y="173.41" incLanes=":A_9_0 northA_A_1" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0 :A_c3_0 :A_c4_0"/>
    <junction id=":A_20_0" type="internal" x="297.12" y="170.40" incLanes=":A_10_0" intLanes=":A_1_0 :A_6_0 :A_c3_0 :A_c4_0"/>
    <junction id=":A_21_0" type="internal" x="296.65" y="179.35" incLanes=":A_13_0 B_A.bay_1 B_A.bay_2" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0 :A_c0_0 :A_c4_0"/>
    <junction id=":B_14_0" type="internal" x="546.80" y="189.28" incLanes=":B_0_0" intLanes=":B_4_0 :B_4_1 :B_9_0 :B_c0_0 :B_c4_0"/>
    <junction id=":B_15_0" type="internal" x="549.08" y="186.59" incLanes=":B_2_0 southB_B_1" intLanes=":B_4_0 :B_4_1 :B_6_0 :B_7_0 :B_8_0 :B_11_0 :B_11_1 :B_13_0 :B_c0_0 :B_c1_0"/>
    <junction id=":B_16_0" type="internal" x="552.88" y="189.60" incLanes=":B_3_0" intLanes=":B_8_0 :B_13_0 :B_c0_0 :B_c1_0"/>
    <junction id=":B_17_0" type="internal" x="553.35" y="180.65" incLanes=":B_6_0 A_B.bay_1 A_B.bay_2" intLanes=":B_1_0 :B_2_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0 :B_11_1 :B_c1_0 :B_c2_0"/>
    <junction id=":B_18_0" type="internal" x="553.20" y="173.19" incLanes=":B_7_0" intLanes=":B_2_0 :B_11_0 :B_11_1 :B_c1_0 :B_c2_0"/>
    <junction id=":B_19_0" type="internal" x="550.92" y="174.91" incLanes=":B_9_0 northB_B_1" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_4_1 :B_6_0 :B_11_0 :B_11_1 :B_13_0 :B_c2_0 :B_c4_0"/>
    <junction id=":B_20_0" type="internal" x="547.12" y="170.40" incLanes=":B_10_0" intLanes=":B_1_0 :B_6_0 :B_c2_0 :B_c3_0"/>
    <junction id=":B_21_0" type="internal" x="549.28" y="182.08" incLanes=":B_13_0 east_B.bay_1 east_B.bay_2" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_4_1 :B_8_0 :B_9_0 :B_c0_0 :B_c3_0"/>

    <connection from="A_B" to="A_B.bay" fromLane="1" toLane="1" via=":A_B.split_0_0" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="2" toLane="2" via=":A_B.split_0_1" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="2" toLane="3" via=":A_B.split_0_2" dir="s" state="M"/>
    <connection from="A_B.bay" to="B_southB" fromLane="1" toLane="1" via=":B_10_0" tl="B" linkIndex="10" dir="r" state="o"/>
    <connection from="A_B.bay" to="B_east" fromLane="1" toLane="1" via=":B_11_0" tl="B" linkIndex="11" dir="s" state="o"/>
    <connection from="A_B.bay" to="B_east" fromLane="2" toLane="2" via=":B_11_1" tl="B" linkIndex="12" dir="s" state="o"/>
    <connection from="A_B.bay" to="B_northB" fromLane="3" toLane="1" via=":B_13_0" tl="B" linkIndex="13" dir="l" state="o"/>
    <connection from="B_A" to="B_A.bay" fromLane="1" toLane="1" via=":B_A.split_0_0" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="2" toLane="2" via=":B_A.split_0_1" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="2" toLane="3" via=":B_A.split_0_2" dir="s" state="M"/>
    <connection from="B_A.bay" to="A_northA" fromLane="1" toLane="1" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="o"/>
    <connection from="B_A.bay" to="A_west" fromLane="1" toLane="1" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="o"/>
    <connection from="B_A.bay" to="A_west" fromLane="2" toLane="2" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="o"/>
    <connection from="B_A.bay" to="A_southA" fromLane="3" toLane="1" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="o"/>
    <connection from="east_B" to="east_B.bay" fromLane="1" toLane="1" via=":east_B.split_0_0" dir="s" state="M"/>
    <connection from="east_B" to="east_B.bay" fromLane="2" toLane="2" via=":east_B.split_0_1" dir="s" state="M"/>
    <connection from="east_B" to="east_B.bay" fromLane="2" toLane="3" via=":east_B.split_0_2" dir="s" state="M"/>
    <connection from="east_B.bay" to="B_northB" fromLane="1" toLane="1" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="o"/>
    <connection from="east_B.bay" to="B_A" fromLane="1" toLane="1" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="o"/>
    <connection from="east_B.bay" to="B_A" fromLane="2" toLane="2" via=":B_4_1" tl="B" linkIndex="5" dir="s" state="o"/>
    <connection from="east_B.bay" to="B_southB" fromLane="3" toLane="1" via=":B_6_0" tl="B" linkIndex="6" dir="l" state="o"/>
    <connection from="northA_A" to="A_west" fromLane="1" toLane="1" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="o"/>
    <connection from="northA_A" to="A_southA" fromLane="1" toLane="1" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="o"/>
    <connection from="northA_A" to="A_B" fromLane="1" toLane="2" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o"/>
    <connection from="northB_B" to="B_A" fromLane="1" toLane="1" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="o"/>
    <connection from="northB_B" to="B_southB" fromLane="1" toLane="1" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="o"/>
    <connection from="northB_B" to="B_east" fromLane="1" toLane="2" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="southA_A" to="A_B" fromLane="1" toLane="1" via=":A_7_0" tl="A" linkIndex="7" dir="r" state="o"/>
    <connection from="southA_A" to="A_northA" fromLane="1" toLane="1" via=":A_8_0" tl="A" linkIndex="8" dir="s" state="o"/>
    <connection from="southA_A" to="A_west" fromLane="1" toLane="2" via=":A_9_0" tl="A" linkIndex="9" dir="l" state="o"/>
    <connection from="southB_B" to="B_east" fromLane="1" toLane="1" via=":B_7_0" tl="B" linkIndex="7" dir="r" state="o"/>
    <connection from="southB_B" to="B_northB" fromLane="1" toLane="1" via=":B_8_0" tl="B" linkIndex="8" dir="s" state="o"/>
    <connection from="southB_B" to="B_A" fromLane="1" toLane="2" via=":B_9_0" tl="B" linkIndex="9" dir="l" state="o"/>
    <connection from="west_A" to="west_A.bay" fromLane="1" toLane="1" via=":west_A.split_0_0" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="2" toLane="2" via=":west_A.split_0_1" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="2" toLane="3" via=":west_A.split_0_2" dir="s" state="M"/>
    <connection from="west_A.bay" to="A_southA" fromLane="1" toLane="1" via=":A_10_0" tl="A" linkIndex="10" dir="r" state="o"/>
    <connection from="west_A.bay" to="A_B" fromLane="1" toLane="1" via=":A_11_0" tl="A" linkIndex="11" dir="s" state="o"/>
    <connection from="west_A.bay" to="A_B" fromLane="2" toLane="2" via=":A_11_1" tl="A" linkIndex="12" dir="s" state="o"/>
    <connection from="west_A.bay" to="A_northA" fromLane="3" toLane="1" via=":A_13_0" tl="A" linkIndex="13" dir="l" state="o"/>

    <connection from=":A_0" to="A_west" fromLane="0" toLane="1" via=":A_14_0" dir="r" state="m"/>
    <connection from=":A_14" to="A_west" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":A_1" to="A_southA" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_2" to="A_B" fromLane="0" toLane="2" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A_B" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":A_3" to="A_northA" fromLane="0" toLane="1" via=":A_16_0" dir="r" state="m"/>
    <connection from=":A_16" to="A_northA" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":A_4" to="A_west" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_4" to="A_west" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":A_6" to="A_southA" fromLane="0" toLane="1" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A_southA" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":A_7" to="A_B" fromLane="0" toLane="1" via=":A_18_0" dir="r" state="m"/>
    <connection from=":A_18" to="A_B" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":A_8" to="A_northA" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_9" to="A_west" fromLane="0" toLane="2" via=":A_19_0" dir="l" state="m"/>
    <connection from=":A_19" to="A_west" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":A_10" to="A_southA" fromLane="0" toLane="1" via=":A_20_0" dir="r" state="m"/>
    <connection from=":A_20" to="A_southA" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":A_11" to="A_B" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_11" to="A_B" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":A_13" to="A_northA" fromLane="0" toLane="1" via=":A_21_0" dir="l" state="m"/>
    <connection from=":A_21" to="A_northA" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":B_0" to="B_A" fromLane="0" toLane="1" via=":B_14_0" dir="r" state="m"/>
    <connection from=":B_14" to="B_A" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":B_1" to="B_southB" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_2" to="B_east" fromLane="0" toLane="2" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B_east" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":B_3" to="B_northB" fromLane="0" toLane="1" via=":B_16_0" dir="r" state="m"/>
    <connection from=":B_16" to="B_northB" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":B_4" to="B_A" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_4" to="B_A" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":B_6" to="B_southB" fromLane="0" toLane="1" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B_southB" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":B_7" to="B_east" fromLane="0" toLane="1" via=":B_18_0" dir="r" state="m"/>
    <connection from=":B_18" to="B_east" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":B_8" to="B_northB" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_9" to="B_A" fromLane="0" toLane="2" via=":B_19_0" dir="l" state="m"/>
    <connection from=":B_19" to="B_A" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":B_10" to="B_southB" fromLane="0" toLane="1" via=":B_20_0" dir="r" state="m"/>
    <connection from=":B_20" to="B_southB" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":B_11" to="B_east" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_11" to="B_east" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":B_13" to="B_northB" fromLane="0" toLane="1" via=":B_21_0" dir="l" state="m"/>
    <connection from=":B_21" to="B_northB" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":east_B.split_0" to="east_B.bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":east_B.split_0" to="east_B.bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":east_B.split_0" to="east_B.bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="2" toLane="3" dir="s" state="M"/>

    <connection from=":A_c0" to=":A_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_c1" to=":A_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_c2" to=":A_w4" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_c3" to=":A_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_c4" to=":A_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_w0" to=":A_c4" fromLane="0" toLane="0" tl="A" linkIndex="18" dir="s" state="M"/>
    <connection from=":A_w0" to="A_west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="northA_A" to=":A_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_w1" to=":A_c0" fromLane="0" toLane="0" tl="A" linkIndex="14" dir="s" state="M"/>
    <connection from=":A_w1" to="A_northA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="B_A.bay" to=":A_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_w2" to=":A_c2" fromLane="0" toLane="0" tl="A" linkIndex="16" dir="s" state="M"/>
    <connection from=":A_w2" to="A_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="southA_A" to=":A_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_w3" to=":A_c3" fromLane="0" toLane="0" tl="A" linkIndex="17" dir="s" state="M"/>
    <connection from=":A_w3" to="A_southA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="west_A.bay" to=":A_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_w4" to=":A_c1" fromLane="0" toLane="0" tl="A" linkIndex="15" dir="s" state="M"/>
    <connection from=":A_B.split_w0" to="A_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="A_B" to=":A_B.split_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_c0" to=":B_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_c1" to=":B_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_c2" to=":B_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_c3" to=":B_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_c4" to=":B_w4" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_w0" to=":B_c4" fromLane="0" toLane="0" tl="B" linkIndex="18" dir="s" state="M"/>
    <connection from=":B_w0" to="B_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="northB_B" to=":B_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_w1" to=":B_c0" fromLane="0" toLane="0" tl="B" linkIndex="14" dir="s" state="M"/>
    <connection from=":B_w1" to="B_northB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="east_B.bay" to=":B_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_w2" to=":B_c1" fromLane="0" toLane="0" tl="B" linkIndex="15" dir="s" state="M"/>
    <connection from=":B_w2" to="B_east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="southB_B" to=":B_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_w3" to=":B_c2" fromLane="0" toLane="0" tl="B" linkIndex="16" dir="s" state="M"/>
    <connection from=":B_w3" to="B_southB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="A_B.bay" to=":B_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_w4" to=":B_c3" fromLane="0" toLane="0" tl="B" linkIndex="17" dir="s" state="M"/>
    <connection from=":B_A.split_w0" to="B_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="B_A" to=":B_A.split_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east_w0" to="east_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="B_east" to=":east_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east_B.split_w0" to="east_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="east_B" to=":east_B.split_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":northA_w0" to="northA_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="A_northA" to=":northA_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":northB_w0" to="northB_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="B_northB" to=":northB_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":southA_w0" to="southA_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="A_southA" to=":southA_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":southB_w0" to="southB_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="B_southB" to=":southB_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_w0" to="west_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="A_west" to=":west_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_A.split_w0" to="west_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="west_A" to=":west_A.split_w0" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
