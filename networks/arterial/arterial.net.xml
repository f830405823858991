<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="300.00,180.00" convBoundary="0.00,0.00,1500.00,360.00" origBoundary="-300.00,-180.00,1200.00,180.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="7.33" length="11.73" shape="298.40,193.60 298.05,189.75 297.00,187.00 295.25,185.35 292.80,184.80"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="11.11" length="27.20" shape="298.40,193.60 298.40,166.40"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="9.94" length="8.55" shape="298.40,193.60 298.95,185.55 299.08,185.09"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="9.94" length="13.93" shape="299.08,185.09 300.60,179.80 303.35,176.35 307.20,175.20"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="307.20,188.00 304.75,188.35 303.00,189.40 301.95,191.15 301.60,193.60"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="14.86" shape="307.20,188.00 302.88,187.50 300.00,186.40 297.12,185.30 292.80,184.80"/>
        <lane id=":A_4_1" index="1" speed="13.89" length="14.86" shape="307.20,184.80 302.88,184.30 300.00,183.20 297.12,182.10 292.80,181.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="9.32" length="7.76" shape="307.20,181.60 303.35,180.65 300.72,177.92"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="9.32" length="11.87" shape="300.72,177.92 300.60,177.80 298.95,173.05 298.40,166.40"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="6.51" length="9.03" shape="301.60,166.40 301.95,168.85 303.00,170.60 304.75,171.65 307.20,172.00"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="11.11" length="27.20" shape="301.60,166.40 301.60,193.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="9.32" length="7.05" shape="301.60,166.40 301.05,173.05 300.92,173.41"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" speed="9.32" length="12.57" shape="300.92,173.41 299.40,177.80 296.65,180.65 292.80,181.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="6.51" length="9.03" shape="292.80,172.00 295.25,171.65 297.00,170.60 298.05,168.85 298.40,166.40"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="13.89" length="14.40" shape="292.80,172.00 307.20,172.00"/>
        <lane id=":A_11_1" index="1" speed="13.89" length="14.40" shape="292.80,175.20 307.20,175.20"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="9.32" length="3.97" shape="292.80,178.40 296.65,179.35"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" speed="9.32" length="15.66" shape="296.65,179.35 299.40,182.20 301.05,186.95 301.60,193.60"/>
    </edge>
    <edge id=":A_B.split_0" function="internal">
        <lane id=":A_B.split_0_0" index="0" speed="13.89" length="8.27" shape="506.00,172.00 514.00,172.00"/>
        <lane id=":A_B.split_0_1" index="1" speed="13.89" length="8.27" shape="506.00,175.20 514.00,175.20"/>
        <lane id=":A_B.split_0_2" index="2" speed="13.89" length="8.27" shape="506.00,175.20 508.46,175.70 510.00,176.80 511.54,177.90 514.00,178.40"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="6.51" length="9.03" shape="578.40,193.60 578.05,191.15 577.00,189.40 575.25,188.35 572.80,188.00"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="11.11" length="27.20" shape="578.40,193.60 578.40,166.40"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="9.71" length="8.47" shape="578.40,193.60 579.16,187.86 580.00,185.31"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" speed="9.71" length="12.92" shape="580.00,185.31 581.15,181.85 583.97,177.12 587.20,175.20"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="6.51" length="9.03" shape="587.20,188.00 584.75,188.35 583.00,189.40 581.95,191.15 581.60,193.60"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.89" length="14.40" shape="587.20,188.00 572.80,188.00"/>
        <lane id=":B_4_1" index="1" speed="13.89" length="14.40" shape="587.20,184.80 572.80,184.80"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="9.32" length="7.76" shape="587.20,181.60 583.35,180.65 580.72,177.92"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="9.32" length="11.87" shape="580.72,177.92 580.60,177.80 578.95,173.05 578.40,166.40"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="6.51" length="9.03" shape="581.60,166.40 581.95,168.85 583.00,170.60 584.75,171.65 587.20,172.00"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="11.11" length="27.20" shape="581.60,166.40 581.60,193.60"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="9.71" length="8.47" shape="581.60,166.40 580.84,172.14 580.00,174.69"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" speed="9.71" length="12.92" shape="580.00,174.69 578.85,178.15 576.03,182.88 572.80,184.80"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" speed="6.51" length="9.03" shape="572.80,172.00 575.25,171.65 577.00,170.60 578.05,168.85 578.40,166.40"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="13.89" length="14.40" shape="572.80,172.00 587.20,172.00"/>
        <lane id=":B_11_1" index="1" speed="13.89" length="14.40" shape="572.80,175.20 587.20,175.20"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="9.32" length="7.76" shape="572.80,178.40 576.65,179.35 579.28,182.08"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" speed="9.32" length="11.87" shape="579.28,182.08 579.40,182.20 581.05,186.95 581.60,193.60"/>
    </edge>
    <edge id=":B_A.split_0" function="internal">
        <lane id=":B_A.split_0_0" index="0" speed="13.89" length="8.27" shape="374.00,188.00 366.00,188.00"/>
        <lane id=":B_A.split_0_1" index="1" speed="13.89" length="8.27" shape="374.00,184.80 366.00,184.80"/>
        <lane id=":B_A.split_0_2" index="2" speed="13.89" length="8.27" shape="374.00,184.80 371.54,184.30 370.00,183.20 368.46,182.10 366.00,181.60"/>
    </edge>
    <edge id=":B_C.split_0" function="internal">
        <lane id=":B_C.split_0_0" index="0" speed="13.89" length="8.27" shape="866.00,172.00 874.00,172.00"/>
        <lane id=":B_C.split_0_1" index="1" speed="13.89" length="8.27" shape="866.00,175.20 874.00,175.20"/>
        <lane id=":B_C.split_0_2" index="2" speed="13.89" length="8.27" shape="866.00,175.20 868.46,175.70 870.00,176.80 871.54,177.90 874.00,178.40"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="6.51" length="9.03" shape="938.40,193.60 938.05,191.15 937.00,189.40 935.25,188.35 932.80,188.00"/>
    </edge>
    <edge id=":C_1" function="internal">
        <lane id=":C_1_0" index="0" speed="11.11" length="27.20" shape="938.40,193.60 938.40,166.40"/>
    </edge>
    <edge id=":C_2" function="internal">
        <lane id=":C_2_0" index="0" speed="9.71" length="8.47" shape="938.40,193.60 939.16,187.86 940.00,185.31"/>
    </edge>
    <edge id=":C_14" function="internal">
        <lane id=":C_14_0" index="0" speed="9.71" length="12.92" shape="940.00,185.31 941.15,181.85 943.97,177.12 947.20,175.20"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="6.51" length="9.03" shape="947.20,188.00 944.75,188.35 943.00,189.40 941.95,191.15 941.60,193.60"/>
    </edge>
    <edge id=":C_4" function="internal">
        <lane id=":C_4_0" index="0" speed="13.89" length="14.40" shape="947.20,188.00 932.80,188.00"/>
        <lane id=":C_4_1" index="1" speed="13.89" length="14.40" shape="947.20,184.80 932.80,184.80"/>
    </edge>
    <edge id=":C_6" function="internal">
        <lane id=":C_6_0" index="0" speed="9.32" length="7.76" shape="947.20,181.60 943.35,180.65 940.72,177.92"/>
    </edge>
    <edge id=":C_15" function="internal">
        <lane id=":C_15_0" index="0" speed="9.32" length="11.87" shape="940.72,177.92 940.60,177.80 938.95,173.05 938.40,166.40"/>
    </edge>
    <edge id=":C_7" function="internal">
        <lane id=":C_7_0" index="0" speed="6.51" length="9.03" shape="941.60,166.40 941.95,168.85 943.00,170.60 944.75,171.65 947.20,172.00"/>
    </edge>
    <edge id=":C_8" function="internal">
        <lane id=":C_8_0" index="0" speed="11.11" length="27.20" shape="941.60,166.40 941.60,193.60"/>
    </edge>
    <edge id=":C_9" function="internal">
        <lane id=":C_9_0" index="0" speed="9.71" length="8.47" shape="941.60,166.40 940.84,172.14 940.00,174.69"/>
    </edge>
    <edge id=":C_16" function="internal">
        <lane id=":C_16_0" index="0" speed="9.71" length="12.92" shape="940.00,174.69 938.85,178.15 936.03,182.88 932.80,184.80"/>
    </edge>
    <edge id=":C_10" function="internal">
        <lane id=":C_10_0" index="0" speed="6.51" length="9.03" shape="932.80,172.00 935.25,171.65 937.00,170.60 938.05,168.85 938.40,166.40"/>
    </edge>
    <edge id=":C_11" function="internal">
        <lane id=":C_11_0" index="0" speed="13.89" length="14.40" shape="932.80,172.00 947.20,172.00"/>
        <lane id=":C_11_1" index="1" speed="13.89" length="14.40" shape="932.80,175.20 947.20,175.20"/>
    </edge>
    <edge id=":C_13" function="internal">
        <lane id=":C_13_0" index="0" speed="9.32" length="7.76" shape="932.80,178.40 936.65,179.35 939.28,182.08"/>
    </edge>
    <edge id=":C_17" function="internal">
        <lane id=":C_17_0" index="0" speed="9.32" length="11.87" shape="939.28,182.08 939.40,182.20 941.05,186.95 941.60,193.60"/>
    </edge>
    <edge id=":C_B.split_0" function="internal">
        <lane id=":C_B.split_0_0" index="0" speed="13.89" length="8.27" shape="654.00,188.00 646.00,188.00"/>
        <lane id=":C_B.split_0_1" index="1" speed="13.89" length="8.27" shape="654.00,184.80 646.00,184.80"/>
        <lane id=":C_B.split_0_2" index="2" speed="13.89" length="8.27" shape="654.00,184.80 651.54,184.30 650.00,183.20 648.46,182.10 646.00,181.60"/>
    </edge>
    <edge id=":C_D.split_0" function="internal">
        <lane id=":C_D.split_0_0" index="0" speed="13.89" length="8.27" shape="1126.00,172.00 1134.00,172.00"/>
        <lane id=":C_D.split_0_1" index="1" speed="13.89" length="8.27" shape="1126.00,175.20 1134.00,175.20"/>
        <lane id=":C_D.split_0_2" index="2" speed="13.89" length="8.27" shape="1126.00,175.20 1128.46,175.70 1130.00,176.80 1131.54,177.90 1134.00,178.40"/>
    </edge>
    <edge id=":D_0" function="internal">
        <lane id=":D_0_0" index="0" speed="6.51" length="9.03" shape="1198.40,193.60 1198.05,191.15 1197.00,189.40 1195.25,188.35 1192.80,188.00"/>
    </edge>
    <edge id=":D_1" function="internal">
        <lane id=":D_1_0" index="0" speed="11.11" length="27.20" shape="1198.40,193.60 1198.40,166.40"/>
    </edge>
    <edge id=":D_2" function="internal">
        <lane id=":D_2_0" index="0" speed="9.32" length="7.05" shape="1198.40,193.60 1198.95,186.95 1199.08,186.59"/>
    </edge>
    <edge id=":D_14" function="internal">
        <lane id=":D_14_0" index="0" speed="9.32" length="12.57" shape="1199.08,186.59 1200.60,182.20 1203.35,179.35 1207.20,178.40"/>
    </edge>
    <edge id=":D_3" function="internal">
        <lane id=":D_3_0" index="0" speed="6.51" length="9.03" shape="1207.20,188.00 1204.75,188.35 1203.00,189.40 1201.95,191.15 1201.60,193.60"/>
    </edge>
    <edge id=":D_4" function="internal">
        <lane id=":D_4_0" index="0" speed="13.89" length="14.40" shape="1207.20,188.00 1192.80,188.00"/>
        <lane id=":D_4_1" index="1" speed="13.89" length="14.40" shape="1207.20,184.80 1192.80,184.80"/>
    </edge>
    <edge id=":D_6" function="internal">
        <lane id=":D_6_0" index="0" speed="9.32" length="3.97" shape="1207.20,181.60 1203.35,180.65"/>
    </edge>
    <edge id=":D_15" function="internal">
        <lane id=":D_15_0" index="0" speed="9.32" length="15.66" shape="1203.35,180.65 1200.60,177.80 1198.95,173.05 1198.40,166.40"/>
    </edge>
    <edge id=":D_7" function="internal">
        <lane id=":D_7_0" index="0" speed="7.33" length="11.73" shape="1201.60,166.40 1201.95,170.25 1203.00,173.00 1204.75,174.65 1207.20,175.20"/>
    </edge>
    <edge id=":D_8" function="internal">
        <lane id=":D_8_0" index="0" speed="11.11" length="27.20" shape="1201.60,166.40 1201.60,193.60"/>
    </edge>
    <edge id=":D_9" function="internal">
        <lane id=":D_9_0" index="0" speed="9.94" length="8.55" shape="1201.60,166.40 1201.05,174.45 1200.92,174.91"/>
    </edge>
    <edge id=":D_16" function="internal">
        <lane id=":D_16_0" index="0" speed="9.94" length="13.93" shape="1200.92,174.91 1199.40,180.20 1196.65,183.65 1192.80,184.80"/>
    </edge>
    <edge id=":D_10" function="internal">
        <lane id=":D_10_0" index="0" speed="6.51" length="9.03" shape="1192.80,172.00 1195.25,171.65 1197.00,170.60 1198.05,168.85 1198.40,166.40"/>
    </edge>
    <edge id=":D_11" function="internal">
        <lane id=":D_11_0" index="0" speed="13.89" length="14.86" shape="1192.80,172.00 1197.12,172.50 1200.00,173.60 1202.88,174.70 1207.20,175.20"/>
        <lane id=":D_11_1" index="1" speed="13.89" length="14.86" shape="1192.80,175.20 1197.12,175.70 1200.00,176.80 1202.88,177.90 1207.20,178.40"/>
    </edge>
    <edge id=":D_13" function="internal">
        <lane id=":D_13_0" index="0" speed="9.32" length="7.76" shape="1192.80,178.40 1196.65,179.35 1199.28,182.08"/>
    </edge>
    <edge id=":D_17" function="internal">
        <lane id=":D_17_0" index="0" speed="9.32" length="11.87" shape="1199.28,182.08 1199.40,182.20 1201.05,186.95 1201.60,193.60"/>
    </edge>
    <edge id=":D_C.split_0" function="internal">
        <lane id=":D_C.split_0_0" index="0" speed="13.89" length="8.27" shape="1014.00,188.00 1006.00,188.00"/>
        <lane id=":D_C.split_0_1" index="1" speed="13.89" length="8.27" shape="1014.00,184.80 1006.00,184.80"/>
        <lane id=":D_C.split_0_2" index="2" speed="13.89" length="8.27" shape="1014.00,184.80 1011.54,184.30 1010.00,183.20 1008.46,182.10 1006.00,181.60"/>
    </edge>
    <edge id=":east_D.split_0" function="internal">
        <lane id=":east_D.split_0_0" index="0" speed="13.89" length="8.27" shape="1274.00,188.00 1266.00,188.00"/>
        <lane id=":east_D.split_0_1" index="1" speed="13.89" length="8.27" shape="1274.00,184.80 1266.00,184.80"/>
        <lane id=":east_D.split_0_2" index="2" speed="13.89" length="8.27" shape="1274.00,184.80 1271.54,184.30 1270.00,183.20 1268.46,182.10 1266.00,181.60"/>
    </edge>
    <edge id=":west_A.split_0" function="internal">
        <lane id=":west_A.split_0_0" index="0" speed="13.89" length="8.27" shape="226.00,172.00 234.00,172.00"/>
        <lane id=":west_A.split_0_1" index="1" speed="13.89" length="8.27" shape="226.00,175.20 234.00,175.20"/>
        <lane id=":west_A.split_0_2" index="2" speed="13.89" length="8.27" shape="226.00,175.20 228.46,175.70 230.00,176.80 231.54,177.90 234.00,178.40"/>
    </edge>

    <edge id="A_B" from="A" to="A_B.split" name="Harbour Road" priority="2" shape="300.00,176.80 510.00,176.80">
        <lane id="A_B_0" index="0" speed="13.89" length="198.80" shape="307.20,172.00 506.00,172.00"/>
        <lane id="A_B_1" index="1" speed="13.89" length="198.80" shape="307.20,175.20 506.00,175.20"/>
    </edge>
    <edge id="A_B.bay" from="A_B.split" to="B" name="Harbour Road" priority="2">
        <lane id="A_B.bay_0" index="0" speed="13.89" length="58.80" shape="514.00,172.00 572.80,172.00"/>
        <lane id="A_B.bay_1" index="1" speed="13.89" length="58.80" shape="514.00,175.20 572.80,175.20"/>
        <lane id="A_B.bay_2" index="2" speed="13.89" length="58.80" shape="514.00,178.40 572.80,178.40"/>
    </edge>
    <edge id="A_northA" from="A" to="northA" name="Mill Lane" priority="1">
        <lane id="A_northA_0" index="0" speed="11.11" length="166.40" shape="301.60,193.60 301.60,360.00"/>
    </edge>
    <edge id="A_southA" from="A" to="southA" name="Mill Lane" priority="1">
        <lane id="A_southA_0" index="0" speed="11.11" length="166.40" shape="298.40,166.40 298.40,0.00"/>
    </edge>
    <edge id="A_west" from="A" to="west" name="Harbour Road" priority="2">
        <lane id="A_west_0" index="0" speed="13.89" length="292.80" shape="292.80,184.80 0.00,184.80"/>
        <lane id="A_west_1" index="1" speed="13.89" length="292.80" shape="292.80,181.60 0.00,181.60"/>
    </edge>
    <edge id="B_A" from="B" to="B_A.split" name="Harbour Road" priority="2" shape="580.00,183.20 370.00,183.20">
        <lane id="B_A_0" index="0" speed="13.89" length="198.80" shape="572.80,188.00 374.00,188.00"/>
        <lane id="B_A_1" index="1" speed="13.89" length="198.80" shape="572.80,184.80 374.00,184.80"/>
    </edge>
    <edge id="B_A.bay" from="B_A.split" to="A" name="Harbour Road" priority="2">
        <lane id="B_A.bay_0" index="0" speed="13.89" length="58.80" shape="366.00,188.00 307.20,188.00"/>
        <lane id="B_A.bay_1" index="1" speed="13.89" length="58.80" shape="366.00,184.80 307.20,184.80"/>
        <lane id="B_A.bay_2" index="2" speed="13.89" length="58.80" shape="366.00,181.60 307.20,181.60"/>
    </edge>
    <edge id="B_C" from="B" to="B_C.split" name="Harbour Road" priority="2" shape="580.00,176.80 870.00,176.80">
        <lane id="B_C_0" index="0" speed="13.89" length="278.80" shape="587.20,172.00 866.00,172.00"/>
        <lane id="B_C_1" index="1" speed="13.89" length="278.80" shape="587.20,175.20 866.00,175.20"/>
    </edge>
    <edge id="B_C.bay" from="B_C.split" to="C" name="Harbour Road" priority="2">
        <lane id="B_C.bay_0" index="0" speed="13.89" length="58.80" shape="874.00,172.00 932.80,172.00"/>
        <lane id="B_C.bay_1" index="1" speed="13.89" length="58.80" shape="874.00,175.20 932.80,175.20"/>
        <lane id="B_C.bay_2" index="2" speed="13.89" length="58.80" shape="874.00,178.40 932.80,178.40"/>
    </edge>
    <edge id="B_northB" from="B" to="northB" name="School Street" priority="1">
        <lane id="B_northB_0" index="0" speed="11.11" length="166.40" shape="581.60,193.60 581.60,360.00"/>
    </edge>
    <edge id="B_southB" from="B" to="southB" name="School Street" priority="1">
        <lane id="B_southB_0" index="0" speed="11.11" length="166.40" shape="578.40,166.40 578.40,0.00"/>
    </edge>
    <edge id="C_B" from="C" to="C_B.split" name="Harbour Road" priority="2" shape="940.00,183.20 650.00,183.20">
        <lane id="C_B_0" index="0" speed="13.89" length="278.80" shape="932.80,188.00 654.00,188.00"/>
        <lane id="C_B_1" index="1" speed="13.89" length="278.80" shape="932.80,184.80 654.00,184.80"/>
    </edge>
    <edge id="C_B.bay" from="C_B.split" to="B" name="Harbour Road" priority="2">
        <lane id="C_B.bay_0" index="0" speed="13.89" length="58.80" shape="646.00,188.00 587.20,188.00"/>
        <lane id="C_B.bay_1" index="1" speed="13.89" length="58.80" shape="646.00,184.80 587.20,184.80"/>
        <lane id="C_B.bay_2" index="2" speed="13.89" length="58.80" shape="646.00,181.60 587.20,181.60"/>
    </edge>
    <edge id="C_D" from="C" to="C_D.split" name="Harbour Road" priority="2" shape="940.00,176.80 1130.00,176.80">
        <lane id="C_D_0" index="0" speed="13.89" length="178.80" shape="947.20,172.00 1126.00,172.00"/>
        <lane id="C_D_1" index="1" speed="13.89" length="178.80" shape="947.20,175.20 1126.00,175.20"/>
    </edge>
    <edge id="C_D.bay" from="C_D.split" to="D" name="Harbour Road" priority="2">
        <lane id="C_D.bay_0" index="0" speed="13.89" length="58.80" shape="1134.00,172.00 1192.80,172.00"/>
        <lane id="C_D.bay_1" index="1" speed="13.89" length="58.80" shape="1134.00,175.20 1192.80,175.20"/>
        <lane id="C_D.bay_2" index="2" speed="13.89" length="58.80" shape="1134.00,178.40 1192.80,178.40"/>
    </edge>
    <edge id="C_northC" from="C" to="northC" name="Park Row" priority="1">
        <lane id="C_northC_0" index="0" speed="11.11" length="166.40" shape="941.60,193.60 941.60,360.00"/>
    </edge>
    <edge id="C_southC" from="C" to="southC" name="Park Row" priority="1">
        <lane id="C_southC_0" index="0" speed="11.11" length="166.40" shape="938.40,166.40 938.40,0.00"/>
    </edge>
    <edge id="D_C" from="D" to="D_C.split" name="Harbour Road" priority="2" shape="1200.00,183.20 1010.00,183.20">
        <lane id="D_C_0" index="0" speed="13.89" length="178.80" shape="1192.80,188.00 1014.00,188.00"/>
        <lane id="D_C_1" index="1" speed="13.89" length="178.80" shape="1192.80,184.80 1014.00,184.80"/>
    </edge>
    <edge id="D_C.bay" from="D_C.split" to="C" name="Harbour Road" priority="2">
        <lane id="D_C.bay_0" index="0" speed="13.89" length="58.80" shape="1006.00,188.00 947.20,188.00"/>
        <lane id="D_C.bay_1" index="1" speed="13.89" length="58.80" shape="1006.00,184.80 947.20,184.80"/>
        <lane id="D_C.bay_2" index="2" speed="13.89" length="58.80" shape="1006.00,181.60 947.20,181.60"/>
    </edge>
    <edge id="D_east" from="D" to="east" name="Harbour Road" priority="2">
        <lane id="D_east_0" index="0" speed="13.89" length="292.80" shape="1207.20,175.20 1500.00,175.20"/>
        <lane id="D_east_1" index="1" speed="13.89" length="292.80" shape="1207.20,178.40 1500.00,178.40"/>
    </edge>
    <edge id="D_northD" from="D" to="northD" name="Station Street" priority="1">
        <lane id="D_northD_0" index="0" speed="11.11" length="166.40" shape="1201.60,193.60 1201.60,360.00"/>
    </edge>
    <edge id="D_southD" from="D" to="southD" name="Station Street" priority="1">
        <lane id="D_southD_0" index="0" speed="11.11" length="166.40" shape="1198.40,166.40 1198.40,0.00"/>
    </edge>
    <edge id="east_D" from="east" to="east_D.split" name="Harbour Road" priority="2" shape="1500.00,183.20 1270.00,183.20">
        <lane id="east_D_0" index="0" speed="13.89" length="226.00" shape="1500.00,188.00 1274.00,188.00"/>
        <lane id="east_D_1" index="1" speed="13.89" length="226.00" shape="1500.00,184.80 1274.00,184.80"/>
    </edge>
    <edge id="east_D.bay" from="east_D.split" to="D" name="Harbour Road" priority="2">
        <lane id="east_D.bay_0" index="0" speed="13.89" length="58.80" shape="1266.00,188.00 1207.20,188.00"/>
        <lane id="east_D.bay_1" index="1" speed="13.89" length="58.80" shape="1266.00,184.80 1207.20,184.80"/>
        <lane id="east_D.bay_2" index="2" speed="13.89" length="58.80" shape="1266.00,181.60 1207.20,181.60"/>
    </edge>
    <edge id="northA_A" from="northA" to="A" name="Mill Lane" priority="1">
        <lane id="northA_A_0" index="0" speed="11.11" length="166.40" shape="298.40,360.00 298.40,193.60"/>
    </edge>
    <edge id="northB_B" from="northB" to="B" name="School Street" priority="1">
        <lane id="northB_B_0" index="0" speed="11.11" length="166.40" shape="578.40,360.00 578.40,193.60"/>
    </edge>
    <edge id="northC_C" from="northC" to="C" name="Park Row" priority="1">
        <lane id="northC_C_0" index="0" speed="11.11" length="166.40" shape="938.40,360.00 938.40,193.60"/>
    </edge>
    <edge id="northD_D" from="northD" to="D" name="Station Street" priority="1">
        <lane id="northD_D_0" index="0" speed="11.11" length="166.40" shape="1198.40,360.00 1198.40,193.60"/>
    </edge>
    <edge id="southA_A" from="southA" to="A" name="Mill Lane" priority="1">
        <lane id="southA_A_0" index="0" speed="11.11" length="166.40" shape="301.60,0.00 301.60,166.40"/>
    </edge>
    <edge id="southB_B" from="southB" to="B" name="School Street" priority="1">
        <lane id="southB_B_0" index="0" speed="11.11" length="166.40" shape="581.60,0.00 581.60,166.40"/>
    </edge>
    <edge id="southC_C" from="southC" to="C" name="Park Row" priority="1">
        <lane id="southC_C_0" index="0" speed="11.11" length="166.40" shape="941.60,0.00 941.60,166.40"/>
    </edge>
    <edge id="southD_D" from="southD" to="D" name="Station Street" priority="1">
        <lane id="southD_D_0" index="0" speed="11.11" length="166.40" shape="1201.60,0.00 1201.60,166.40"/>
    </edge>
    <edge id="west_A" from="west" to="west_A.split" name="Harbour Road" priority="2" shape="0.00,176.80 230.00,176.80">
        <lane id="west_A_0" index="0" speed="13.89" length="226.00" shape="0.00,172.00 226.00,172.00"/>
        <lane id="west_A_1" index="1" speed="13.89" length="226.00" shape="0.00,175.20 226.00,175.20"/>
    </edge>
    <edge id="west_A.bay" from="west_A.split" to="A" name="Harbour Road" priority="2">
        <lane id="west_A.bay_0" index="0" speed="13.89" length="58.80" shape="234.00,172.00 292.80,172.00"/>
        <lane id="west_A.bay_1" index="1" speed="13.89" length="58.80" shape="234.00,175.20 292.80,175.20"/>
        <lane id="west_A.bay_2" index="2" speed="13.89" length="58.80" shape="234.00,178.40 292.80,178.40"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="D" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="300.00" y="180.00" incLanes="northA_A_0 B_A.bay_0 B_A.bay_1 B_A.bay_2 southA_A_0 west_A.bay_0 west_A.bay_1 west_A.bay_2" intLanes=":A_0_0 :A_1_0 :A_14_0 :A_3_0 :A_4_0 :A_4_1 :A_15_0 :A_7_0 :A_8_0 :A_16_0 :A_10_0 :A_11_0 :A_11_1 :A_17_0" shape="296.80,193.60 303.20,193.60 303.64,191.38 304.20,190.60 304.98,190.04 305.98,189.71 307.20,189.60 307.20,170.40 304.98,169.96 304.20,169.40 303.64,168.62 303.31,167.62 303.20,166.40 296.80,166.40 296.36,168.62 295.80,169.40 295.02,169.96 294.02,170.29 292.80,170.40 292.80,186.40 295.02,187.20 295.80,188.20 296.36,189.60 296.69,191.40">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11101101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="A_B.split" type="priority" x="510.00" y="180.00" incLanes="A_B_0 A_B_1" intLanes=":A_B.split_0_0 :A_B.split_0_1 :A_B.split_0_2" shape="514.00,180.00 514.00,170.40 506.00,170.40 506.00,176.80 509.03,177.63 510.97,179.17 512.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B" type="traffic_light" x="580.00" y="180.00" incLanes="northB_B_0 C_B.bay_0 C_B.bay_1 C_B.bay_2 southB_B_0 A_B.bay_0 A_B.bay_1 A_B.bay_2" intLanes=":B_0_0 :B_1_0 :B_14_0 :B_3_0 :B_4_0 :B_4_1 :B_15_0 :B_7_0 :B_8_0 :B_16_0 :B_10_0 :B_11_0 :B_11_1 :B_17_0" shape="576.80,193.60 583.20,193.60 583.64,191.38 584.20,190.60 584.98,190.04 585.98,189.71 587.20,189.60 587.20,170.40 584.98,169.96 584.20,169.40 583.64,168.62 583.31,167.62 583.20,166.40 576.80,166.40 576.36,168.62 575.80,169.40 575.02,169.96 574.02,170.29 572.80,170.40 572.80,189.60 575.02,190.04 575.80,190.60 576.36,191.38 576.69,192.38">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="B_A.split" type="priority" x="370.00" y="180.00" incLanes="B_A_0 B_A_1" intLanes=":B_A.split_0_0 :B_A.split_0_1 :B_A.split_0_2" shape="374.00,189.60 374.00,183.20 370.97,182.37 369.03,180.83 367.79,180.24 366.00,180.00 366.00,189.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B_C.split" type="priority" x="870.00" y="180.00" incLanes="B_C_0 B_C_1" intLanes=":B_C.split_0_0 :B_C.split_0_1 :B_C.split_0_2" shape="874.00,180.00 874.00,170.40 866.00,170.40 866.00,176.80 869.03,177.63 870.97,179.17 872.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C" type="traffic_light" x="940.00" y="180.00" incLanes="northC_C_0 D_C.bay_0 D_C.bay_1 D_C.bay_2 southC_C_0 B_C.bay_0 B_C.bay_1 B_C.bay_2" intLanes=":C_0_0 :C_1_0 :C_14_0 :C_3_0 :C_4_0 :C_4_1 :C_15_0 :C_7_0 :C_8_0 :C_16_0 :C_10_0 :C_11_0 :C_11_1 :C_17_0" shape="936.80,193.60 943.20,193.60 943.64,191.38 944.20,190.60 944.98,190.04 945.98,189.71 947.20,189.60 947.20,170.40 944.98,169.96 944.20,169.40 943.64,168.62 943.31,167.62 943.20,166.40 936.80,166.40 936.36,168.62 935.80,169.40 935.02,169.96 934.02,170.29 932.80,170.40 932.80,189.60 935.02,190.04 935.80,190.60 936.36,191.38 936.69,192.38">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="C_B.split" type="priority" x="650.00" y="180.00" incLanes="C_B_0 C_B_1" intLanes=":C_B.split_0_0 :C_B.split_0_1 :C_B.split_0_2" shape="654.00,189.60 654.00,183.20 650.97,182.37 649.03,180.83 647.79,180.24 646.00,180.00 646.00,189.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C_D.split" type="priority" x="1130.00" y="180.00" incLanes="C_D_0 C_D_1" intLanes=":C_D.split_0_0 :C_D.split_0_1 :C_D.split_0_2" shape="1134.00,180.00 1134.00,170.40 1126.00,170.40 1126.00,176.80 1129.03,177.63 1130.97,179.17 1132.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="D" type="traffic_light" x="1200.00" y="180.00" incLanes="northD_D_0 east_D.bay_0 east_D.bay_1 east_D.bay_2 southD_D_0 C_D.bay_0 C_D.bay_1 C_D.bay_2" intLanes=":D_0_0 :D_1_0 :D_14_0 :D_3_0 :D_4_0 :D_4_1 :D_15_0 :D_7_0 :D_8_0 :D_16_0 :D_10_0 :D_11_0 :D_11_1 :D_17_0" shape="1196.80,193.60 1203.20,193.60 1203.64,191.38 1204.20,190.60 1204.98,190.04 1205.98,189.71 1207.20,189.60 1207.20,173.60 1204.98,172.80 1204.20,171.80 1203.64,170.40 1203.31,168.60 1203.20,166.40 1196.80,166.40 1196.36,168.62 1195.80,169.40 1195.02,169.96 1194.02,170.29 1192.80,170.40 1192.80,189.60 1195.02,190.04 1195.80,190.60 1196.36,191.38 1196.69,192.38">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11101101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="D_C.split" type="priority" x="1010.00" y="180.00" incLanes="D_C_0 D_C_1" intLanes=":D_C.split_0_0 :D_C.split_0_1 :D_C.split_0_2" shape="1014.00,189.60 1014.00,183.20 1010.97,182.37 1009.03,180.83 1007.79,180.24 1006.00,180.00 1006.00,189.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="1500.00" y="180.00" incLanes="D_east_0 D_east_1" intLanes="" shape="1500.00,183.20 1500.00,173.60 1500.00,180.00"/>
    <junction id="east_D.split" type="priority" x="1270.00" y="180.00" incLanes="east_D_0 east_D_1" intLanes=":east_D.split_0_0 :east_D.split_0_1 :east_D.split_0_2" shape="1274.00,189.60 1274.00,183.20 1270.97,182.37 1269.03,180.83 1267.79,180.24 1266.00,180.00 1266.00,189.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="northA" type="dead_end" x="300.00" y="360.00" incLanes="A_northA_0" intLanes="" shape="300.00,360.00 303.20,360.00 300.00,360.00"/>
    <junction id="northB" type="dead_end" x="580.00" y="360.00" incLanes="B_northB_0" intLanes="" shape="580.00,360.00 583.20,360.00 580.00,360.00"/>
    <junction id="northC" type="dead_end" x="940.00" y="360.00" incLanes="C_northC_0" intLanes="" shape="940.00,360.00 943.20,360.00 940.00,360.00"/>
    <junction id="northD" type="dead_end" x="1200.00" y="360.00" incLanes="D_northD_0" intLanes="" shape="1200.00,360.00 1203.20,360.00 1200.00,360.00"/>
    <junction id="southA" type="dead_end" x="300.00" y="0.00" incLanes="A_southA_0" intLanes="" shape="300.00,0.00 296.80,0.00 300.00,0.00"/>
    <junction id="southB" type="dead_end" x="580.00" y="0.00" incLanes="B_southB_0" intLanes="" shape="580.00,0.00 576.80,0.00 580.00,0.00"/>
    <junction id="southC" type="dead_end" x="940.00" y="0.00" incLanes="C_southC_0" intLanes="" shape="940.00,0.00 936.80,0.00 940.00,0.00"/>
    <junction id="southD" type="dead_end" x="1200.00" y="0.00" incLanes="D_southD_0" intLanes="" shape="1200.00,0.00 1196.80,0.00 1200.00,0.00"/>
    <junction id="west" type="dead_end" x="0.00" y="180.00" incLanes="A_west_0 A_west_1" intLanes="" shape="0.00,176.80 0.00,186.40 0.00,180.00"/>
    <junction id="west_A.split" type="priority" x="230.00" y="180.00" incLanes="west_A_0 west_A_1" intLanes=":west_A.split_0_0 :west_A.split_0_1 :west_A.split_0_2" shape="234.00,180.00 234.00,170.40 226.00,170.40 226.00,176.80 229.03,177.63 230.97,179.17 232.21,179.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":A_14_0" type="internal" x="299.08" y="185.09" incLanes=":A_2_0 southA_A_0" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_15_0" type="internal" x="300.72" y="177.92" incLanes=":A_6_0 west_A.bay_0 west_A.bay_1" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1"/>
    <junction id=":A_16_0" type="internal" x="300.92" y="173.41" incLanes=":A_9_0 northA_A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_17_0" type="internal" x="296.65" y="179.35" incLanes=":A_13_0 B_A.bay_0 B_A.bay_1" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0"/>
    <junction id=":B_14_0" type="internal" x="580.00" y="185.31" incLanes=":B_2_0 southB_B_0" intLanes=":B_4_0 :B_4_1 :B_6_0 :B_7_0 :B_8_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_15_0" type="internal" x="580.72" y="177.92" incLanes=":B_6_0 A_B.bay_0 A_B.bay_1" intLanes=":B_1_0 :B_2_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0 :B_11_1"/>
    <junction id=":B_16_0" type="internal" x="580.00" y="174.69" incLanes=":B_9_0 northB_B_0" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_4_1 :B_6_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_17_0" type="internal" x="579.28" y="182.08" incLanes=":B_13_0 C_B.bay_0 C_B.bay_1" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_4_1 :B_8_0 :B_9_0"/>
    <junction id=":C_14_0" type="internal" x="940.00" y="185.31" incLanes=":C_2_0 southC_C_0" intLanes=":C_4_0 :C_4_1 :C_6_0 :C_7_0 :C_8_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_15_0" type="internal" x="940.72" y="177.92" incLanes=":C_6_0 B_C.bay_0 B_C.bay_1" intLanes=":C_1_0 :C_2_0 :C_8_0 :C_9_0 :C_10_0 :C_11_0 :C_11_1"/>
    <junction id=":C_16_0" type="internal" x="940.00" y="174.69" incLanes=":C_9_0 northC_C_0" intLanes=":C_0_0 :C_1_0 :C_4_0 :C_4_1 :C_6_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_17_0" type="internal" x="939.28" y="182.08" incLanes=":C_13_0 D_C.bay_0 D_C.bay_1" intLanes=":C_1_0 :C_2_0 :C_3_0 :C_4_0 :C_4_1 :C_8_0 :C_9_0"/>
    <junction id=":D_14_0" type="internal" x="1199.08" y="186.59" incLanes=":D_2_0 southD_D_0" intLanes=":D_4_0 :D_4_1 :D_6_0 :D_7_0 :D_8_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_15_0" type="internal" x="1203.35" y="180.65" incLanes=":D_6_0 C_D.bay_0 C_D.bay_1" intLanes=":D_1_0 :D_2_0 :D_8_0 :D_9_0 :D_10_0 :D_11_0 :D_11_1"/>
    <junction id=":D_16_0" type="internal" x="1200.92" y="174.91" incLanes=":D_9_0 northD_D_0" intLanes=":D_0_0 :D_1_0 :D_4_0 :D_4_1 :D_6_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_17_0" type="internal" x="1199.28" y="182.08" incLanes=":D_13_0 east_D.bay_0 east_D.bay_1" intLanes=":D_1_0 :D_2_0 :D_3_0 :D_4_0 :D_4_1 :D_8_0 :D_9_0"/>

    <connection from="A_B" to="A_B.bay" fromLane="0" toLane="0" via=":A_B.split_0_0" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="1" toLane="1" via=":A_B.split_0_1" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="1" toLane="2" via=":A_B.split_0_2" dir="s" state="M"/>
    <connection from="A_B.bay" to="B_southB" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="10" dir="r" state="O"/>
    <connection from="A_B.bay" to="B_C" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="11" dir="s" state="O"/>
    <connection from="A_B.bay" to="B_C" fromLane="1" toLane="1" via=":B_11_1" tl="B" linkIndex="12" dir="s" state="O"/>
    <connection from="A_B.bay" to="B_northB" fromLane="2" toLane="0" via=":B_13_0" tl="B" linkIndex="13" dir="l" state="o"/>
    <connection from="B_A" to="B_A.bay" fromLane="0" toLane="0" via=":B_A.split_0_0" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="1" toLane="1" via=":B_A.split_0_1" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="1" toLane="2" via=":B_A.split_0_2" dir="s" state="M"/>
    <connection from="B_A.bay" to="A_northA" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="O"/>
    <connection from="B_A.bay" to="A_west" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="O"/>
    <connection from="B_A.bay" to="A_west" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="O"/>
    <connection from="B_A.bay" to="A_southA" fromLane="2" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="o"/>
    <connection from="B_C" to="B_C.bay" fromLane="0" toLane="0" via=":B_C.split_0_0" dir="s" state="M"/>
    <connection from="B_C" to="B_C.bay" fromLane="1" toLane="1" via=":B_C.split_0_1" dir="s" state="M"/>
    <connection from="B_C" to="B_C.bay" fromLane="1" toLane="2" via=":B_C.split_0_2" dir="s" state="M"/>
    <connection from="B_C.bay" to="C_southC" fromLane="0" toLane="0" via=":C_10_0" tl="C" linkIndex="10" dir="r" state="O"/>
    <connection from="B_C.bay" to="C_D" fromLane="0" toLane="0" via=":C_11_0" tl="C" linkIndex="11" dir="s" state="O"/>
    <connection from="B_C.bay" to="C_D" fromLane="1" toLane="1" via=":C_11_1" tl="C" linkIndex="12" dir="s" state="O"/>
    <connection from="B_C.bay" to="C_northC" fromLane="2" toLane="0" via=":C_13_0" tl="C" linkIndex="13" dir="l" state="o"/>
    <connection from="C_B" to="C_B.bay" fromLane="0" toLane="0" via=":C_B.split_0_0" dir="s" state="M"/>
    <connection from="C_B" to="C_B.bay" fromLane="1" toLane="1" via=":C_B.split_0_1" dir="s" state="M"/>
    <connection from="C_B" to="C_B.bay" fromLane="1" toLane="2" via=":C_B.split_0_2" dir="s" state="M"/>
    <connection from="C_B.bay" to="B_northB" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="O"/>
    <connection from="C_B.bay" to="B_A" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="O"/>
    <connection from="C_B.bay" to="B_A" fromLane="1" toLane="1" via=":B_4_1" tl="B" linkIndex="5" dir="s" state="O"/>
    <connection from="C_B.bay" to="B_southB" fromLane="2" toLane="0" via=":B_6_0" tl="B" linkIndex="6" dir="l" state="o"/>
    <connection from="C_D" to="C_D.bay" fromLane="0" toLane="0" via=":C_D.split_0_0" dir="s" state="M"/>
    <connection from="C_D" to="C_D.bay" fromLane="1" toLane="1" via=":C_D.split_0_1" dir="s" state="M"/>
    <connection from="C_D" to="C_D.bay" fromLane="1" toLane="2" via=":C_D.split_0_2" dir="s" state="M"/>
    <connection from="C_D.bay" to="D_southD" fromLane="0" toLane="0" via=":D_10_0" tl="D" linkIndex="10" dir="r" state="O"/>
    <connection from="C_D.bay" to="D_east" fromLane="0" toLane="0" via=":D_11_0" tl="D" linkIndex="11" dir="s" state="O"/>
    <connection from="C_D.bay" to="D_east" fromLane="1" toLane="1" via=":D_11_1" tl="D" linkIndex="12" dir="s" state="O"/>
    <connection from="C_D.bay" to="D_northD" fromLane="2" toLane="0" via=":D_13_0" tl="D" linkIndex="13" dir="l" state="o"/>
    <connection from="D_C" to="D_C.bay" fromLane="0" toLane="0" via=":D_C.split_0_0" dir="s" state="M"/>
    <connection from="D_C" to="D_C.bay" fromLane="1" toLane="1" via=":D_C.split_0_1" dir="s" state="M"/>
    <connection from="D_C" to="D_C.bay" fromLane="1" toLane="2" via=":D_C.split_0_2" dir="s" state="M"/>
    <connection from="D_C.bay" to="C_northC" fromLane="0" toLane="0" via=":C_3_0" tl="C" linkIndex="3" dir="r" state="O"/>
    <connection from="D_C.bay" to="C_B" fromLane="0" toLane="0" via=":C_4_0" tl="C" linkIndex="4" dir="s" state="O"/>
    <connection from="D_C.bay" to="C_B" fromLane="1" toLane="1" via=":C_4_1" tl="C" linkIndex="5" dir="s" state="O"/>
    <connection from="D_C.bay" to="C_southC" fromLane="2" toLane="0" via=":C_6_0" tl="C" linkIndex="6" dir="l" state="o"/>
    <connection from="east_D" to="east_D.bay" fromLane="0" toLane="0" via=":east_D.split_0_0" dir="s" state="M"/>
    <connection from="east_D" to="east_D.bay" fromLane="1" toLane="1" via=":east_D.split_0_1" dir="s" state="M"/>
    <connection from="east_D" to="east_D.bay" fromLane="1" toLane="2" via=":east_D.split_0_2" dir="s" state="M"/>
    <connection from="east_D.bay" to="D_northD" fromLane="0" toLane="0" via=":D_3_0" tl="D" linkIndex="3" dir="r" state="O"/>
    <connection from="east_D.bay" to="D_C" fromLane="0" toLane="0" via=":D_4_0" tl="D" linkIndex="4" dir="s" state="O"/>
    <connection from="east_D.bay" to="D_C" fromLane="1" toLane="1" via=":D_4_1" tl="D" linkIndex="5" dir="s" state="O"/>
    <connection from="east_D.bay" to="D_southD" fromLane="2" toLane="0" via=":D_6_0" tl="D" linkIndex="6" dir="l" state="o"/>
    <connection from="northA_A" to="A_west" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="o"/>
    <connection from="northA_A" to="A_southA" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="o"/>
    <connection from="northA_A" to="A_B" fromLane="0" toLane="1" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o"/>
    <connection from="northB_B" to="B_A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="o"/>
    <connection from="northB_B" to="B_southB" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="o"/>
    <connection from="northB_B" to="B_C" fromLane="0" toLane="1" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="northC_C" to="C_B" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="0" dir="r" state="o"/>
    <connection from="northC_C" to="C_southC" fromLane="0" toLane="0" via=":C_1_0" tl="C" linkIndex="1" dir="s" state="o"/>
    <connection from="northC_C" to="C_D" fromLane="0" toLane="1" via=":C_2_0" tl="C" linkIndex="2" dir="l" state="o"/>
    <connection from="northD_D" to="D_C" fromLane="0" toLane="0" via=":D_0_0" tl="D" linkIndex="0" dir="r" state="o"/>
    <connection from="northD_D" to="D_southD" fromLane="0" toLane="0" via=":D_1_0" tl="D" linkIndex="1" dir="s" state="o"/>
    <connection from="northD_D" to="D_east" fromLane="0" toLane="1" via=":D_2_0" tl="D" linkIndex="2" dir="l" state="o"/>
    <connection from="southA_A" to="A_B" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="r" state="o"/>
    <connection from="southA_A" to="A_northA" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="s" state="o"/>
    <connection from="southA_A" to="A_west" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="9" dir="l" state="o"/>
    <connection from="southB_B" to="B_C" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="7" dir="r" state="o"/>
    <connection from="southB_B" to="B_northB" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="s" state="o"/>
    <connection from="southB_B" to="B_A" fromLane="0" toLane="1" via=":B_9_0" tl="B" linkIndex="9" dir="l" state="o"/>
    <connection from="southC_C" to="C_D" fromLane="0" toLane="0" via=":C_7_0" tl="C" linkIndex="7" dir="r" state="o"/>
    <connection from="southC_C" to="C_northC" fromLane="0" toLane="0" via=":C_8_0" tl="C" linkIndex="8" dir="s" state="o"/>
    <connection from="southC_C" to="C_B" fromLane="0" toLane="1" via=":C_9_0" tl="C" linkIndex="9" dir="l" state="o"/>
    <connection from="southD_D" to="D_east" fromLane="0" toLane="0" via=":D_7_0" tl="D" linkIndex="7" dir="r" state="o"/>
    <connection from="southD_D" to="D_northD" fromLane="0" toLane="0" via=":D_8_0" tl="D" linkIndex="8" dir="s" state="o"/>
    <connection from="southD_D" to="D_C" fromLane="0" toLane="1" via=":D_9_0" tl="D" linkIndex="9" dir="l" state="o"/>
    <connection from="west_A" to="west_A.bay" fromLane="0" toLane="0" via=":west_A.split_0_0" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="1" toLane="1" via=":west_A.split_0_1" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="1" toLane="2" via=":west_A.split_0_2" dir="s" state="M"/>
    <connection from="west_A.bay" to="A_southA" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="r" state="O"/>
    <connection from="west_A.bay" to="A_B" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="s" state="O"/>
    <connection from="west_A.bay" to="A_B" fromLane="1" toLane="1" via=":A_11_1" tl="A" linkIndex="12" dir="s" state="O"/>
    <connection from="west_A.bay" to="A_northA" fromLane="2" toLane="0" via=":A_13_0" tl="A" linkIndex="13" dir="l" state="o"/>

    <connection from=":A_0" to="A_west" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A_southA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A_B" fromLane="0" toLane="1" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A_B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_3" to="A_northA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A_west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="A_west" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="A_southA" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A_southA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_7" to="A_B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_8" to="A_northA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_9" to="A_west" fromLane="0" toLane="1" via=":A_16_0" dir="l" state="m"/>
    <connection from=":A_16" to="A_west" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_10" to="A_southA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_11" to="A_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A_B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_13" to="A_northA" fromLane="0" toLane="0" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A_northA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_0" to="B_A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B_southB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_2" to="B_C" fromLane="0" toLane="1" via=":B_14_0" dir="l" state="m"/>
    <connection from=":B_14" to="B_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_3" to="B_northB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="B_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_4" to="B_A" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_6" to="B_southB" fromLane="0" toLane="0" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B_southB" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_7" to="B_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_8" to="B_northB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_9" to="B_A" fromLane="0" toLane="1" via=":B_16_0" dir="l" state="m"/>
    <connection from=":B_16" to="B_A" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_10" to="B_southB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_11" to="B_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_11" to="B_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_13" to="B_northB" fromLane="0" toLane="0" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B_northB" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_0" to="C_B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_1" to="C_southC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_2" to="C_D" fromLane="0" toLane="1" via=":C_14_0" dir="l" state="m"/>
    <connection from=":C_14" to="C_D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_3" to="C_northC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_4" to="C_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_4" to="C_B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_6" to="C_southC" fromLane="0" toLane="0" via=":C_15_0" dir="l" state="m"/>
    <connection from=":C_15" to="C_southC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_7" to="C_D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_8" to="C_northC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_9" to="C_B" fromLane="0" toLane="1" via=":C_16_0" dir="l" state="m"/>
    <connection from=":C_16" to="C_B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_10" to="C_southC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_11" to="C_D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_11" to="C_D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_13" to="C_northC" fromLane="0" toLane="0" via=":C_17_0" dir="l" state="m"/>
    <connection from=":C_17" to="C_northC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_D.split_0" to="C_D.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_D.split_0" to="C_D.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_D.split_0" to="C_D.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":D_0" to="D_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_1" to="D_southD" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_2" to="D_east" fromLane="0" toLane="1" via=":D_14_0" dir="l" state="m"/>
    <connection from=":D_14" to="D_east" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_3" to="D_northD" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_4" to="D_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_4" to="D_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_6" to="D_southD" fromLane="0" toLane="0" via=":D_15_0" dir="l" state="m"/>
    <connection from=":D_15" to="D_southD" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_7" to="D_east" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_8" to="D_northD" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_9" to="D_C" fromLane="0" toLane="1" via=":D_16_0" dir="l" state="m"/>
    <connection from=":D_16" to="D_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_10" to="D_southD" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_11" to="D_east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_11" to="D_east" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_13" to="D_northD" fromLane="0" toLane="0" via=":D_17_0" dir="l" state="m"/>
    <connection from=":D_17" to="D_northD" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_C.split_0" to="D_C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_C.split_0" to="D_C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_C.split_0" to="D_C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":east_D.split_0" to="east_D.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east_D.split_0" to="east_D.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":east_D.split_0" to="east_D.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="2" toLane="2" dir="s" state="M"/>

</net>
